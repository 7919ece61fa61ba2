#include <ventcel/hybrid/amounts.h>

#include <numeric>

// The part of Amounts that keeps isotopes at their limit.

namespace ventcel
{
  /// A precipitate keeps the sum of the c at the limit throughout its cell, so the sum's slopes get this much more
  /// capacity, and lose it after the stage. It is that of the stage's start, or c(U) would be nearly a step. It goes
  /// with the stage's length, so that a slope fades at a rate; if at once, a cell that is just saturated would flicker.
  double Amounts::hold_on_slopes(const Isotopes &isotopes, const std::size_t i)
  {
    const double hold_over_rho = std::min(10 * isotopes.front()->flushes[i], 1e4);
    double precipitate = 0;
    for (const Amounts *own : isotopes)
      precipitate += own->first_precipitates[i];
    return hold_over_rho * std::max(precipitate, 0.) / isotopes.front()->reactions.nonlinear[i].limit;
  }

  void Amounts::hold_slopes(const Isotopes &isotopes, const std::size_t i)
  {
    const Amounts &first = *isotopes.front();
    const double hold = hold_on_slopes(isotopes, i),
                 held_share = hold / (hold + first.equilibria[i].capacity + first.rhos[i]);
    for (unsigned int j = 1, n = first.n; j < n && hold > 0; ++j)
    {
      double surplus = -first.limit_mode(i, j);
      for (const Amounts *own : isotopes)
        surplus += own->targets[i * n + j];
      for (std::size_t a = 0; a < isotopes.size(); ++a)
        isotopes[a]->targets[i * n + j] -= share_of_solution(isotopes, a, i) * held_share * surplus;
    }
  }

  double Amounts::share_of_solution(const Isotopes &isotopes, const std::size_t member, const std::size_t i)
  {
    const auto size_of = [i](const Amounts *own) { return std::abs(own->targets[i * own->n]); };
    const double sum = std::transform_reduce(isotopes.begin(), isotopes.end(), 0., std::plus<>(), size_of);
    return sum > 0 ? size_of(isotopes[member]) / sum : 1. / double(isotopes.size());
  }

  double Amounts::limit_mode(const std::size_t i, const unsigned int mode) const
  {
    return reactions.limit_modes.empty() ? 0 : reactions.limit_modes[i * (n - 1) + mode - 1];
  }

  const Amounts &Amounts::keeper_of_sum(const Isotopes &isotopes)
  {
    return **std::find_if(isotopes.begin(), isotopes.end() - 1, std::mem_fn(&Amounts::has_matrix_of_sum));
  }

  /// With r the sum of the misfits and E what that matrix adds to V, Newton's step in the sum of the c is the d with
  /// (w + V + E + h A) d = -(w + V + E) r. The isotopes' own matrices take the same step if b gains E (d + r).
  void Amounts::correct_sum(const Isotopes &isotopes, Factorization &of_sum, const std::vector<double *> &offsets)
  {
    const Amounts &first = keeper_of_sum(isotopes);
    const unsigned int n = first.n;
    const auto slot = [&](const std::size_t i, const unsigned int mode)
    { return of_sum.slot(first.mesh.unknown(first.reactions.nonlinear[i].cell, mode)); };

    std::vector<double> x(of_sum.n_slots()), sums(first.size());
    CellForm misfit(n), product(n);
    for (const Amounts *own : isotopes)
      for (std::size_t i = 0; i < first.slopes.size(); ++i)
      {
        for (std::size_t j = 0, k = i * n; j < n; ++j, ++k)
        {
          sums[k] += misfit[j] = own->solved[k] - own->targets[k];
          product[j] = (own->equilibria[i].capacity + first.slopes[i].added_to_sum(j)) * misfit[j];
        }
        own->add_product(i, misfit.data(), product.data(), product.data());
        for (unsigned int j = 0; j < n; ++j)
          x[slot(i, j)] -= first.weight(i) * product[j];
      }
    of_sum.solve(x.data(), 1);

    for (std::size_t i = 0; i < first.slopes.size(); ++i)
      for (std::size_t a = 0; a < isotopes.size() && first.slopes[i].corrects_sum(); ++a)
      {
        const double share = share_of_solution(isotopes, a, i) * first.weight(i) / isotopes[a]->weight(i);
        for (unsigned int j = 0; j < n; ++j)
          offsets[a][i * n + j] += share * first.slopes[i].added_to_sum(j) * (x[slot(i, j)] + sums[i * n + j]);
      }
  }

  /// The precipitate lies in a cell as its c does.
  void Amounts::finish(const Isotopes &isotopes)
  {
    const Amounts &first = *isotopes.front();
    const unsigned int n = first.n;
    for (Amounts *own : isotopes)
      for (std::size_t k = 0; k < own->size() && own->step > 0; ++k)
        own->rates[k] = (own->totals[k] - own->starts[k]) / own->step;

    for (std::size_t i = 0; i < first.rhos.size() && first.reactions.element != invalid_index; ++i)
      for (unsigned int j = 0; j < n && (first.rhos[i] > 0 || hold_on_slopes(isotopes, i) > 0); ++j)
        for (Amounts *own : isotopes)
        {
          const double precipitate = first.rhos[i] * own->targets[i * n + j];
          double &sorbed = own->store(i, NonlinearCell::sorbed)[j];
          sorbed = j == 0 ? sorbed - precipitate / own->equilibria[i].wet_share : own->sorbed_slope(i, j);
          own->store(i, NonlinearCell::precipitate)[j] = precipitate;
        }
  }

  /// In equilibrium with c(U).
  double Amounts::sorbed_slope(const std::size_t i, const unsigned int mode) const
  {
    CellForm modes(n);
    if (const SorbedAmount *sorbed = equilibria[i].sorbed)
      apply_at_two_points([&](const double c) { return std::copysign((*sorbed)(std::abs(c)), c); }, &targets[i * n], n,
                          modes.data());
    return modes[mode];
  }
} // namespace ventcel
