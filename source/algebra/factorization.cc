#include <ventcel/algebra/condensed_solver.h>
#include <ventcel/algebra/factorization.h>
#include <ventcel/algebra/panel_solver.h>
#include <ventcel/base/assert.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

namespace ventcel
{
  namespace
  {
    /// Factors that take their vectors in the order of others.
    class ReorderedFactors : public Factorization
    {
    public:
      ReorderedFactors(std::unique_ptr<Factorization> factors, std::vector<unsigned int> outer_slots,
                       const unsigned int n_outer_slots, std::vector<unsigned char> is_auxiliary)
        : inner(std::move(factors))
        , auxiliary(std::move(is_auxiliary))
      {
        slots = std::move(outer_slots);
        slot_count = n_outer_slots;
        replaces_panels = inner->replaces_panels;
      }

      void solve(double *x, const unsigned int width) override
      {
        VENTCEL_ASSERT(width == 1, "only a nonlinear stage is factored again");
        values.assign(inner->n_slots(), 0.);
        for (unsigned int unknown = 0; unknown < slots.size(); ++unknown)
          if (!auxiliary[unknown])
            values[inner->slot(unknown)] = x[slots[unknown]];
        inner->solve(values.data(), 1);
        for (unsigned int unknown = 0; unknown < slots.size(); ++unknown)
          if (!auxiliary[unknown])
            x[slots[unknown]] = values[inner->slot(unknown)];
      }

      void expand(const double *, unsigned int, std::vector<double> &unknowns) const override
      {
        inner->expand(values.data(), 1, unknowns);
      }

    private:
      std::unique_ptr<Factorization> inner;
      std::vector<unsigned char> auxiliary;
      std::vector<double> values; ///< of the last solve
    };
  } // namespace

  void Factorization::expand(const double *x, const unsigned int stride, std::vector<double> &unknowns) const
  {
    unknowns.resize(slots.size());
    for (std::size_t unknown = 0; unknown < slots.size(); ++unknown)
      if (slots[unknown] != invalid_index)
        unknowns[unknown] = x[std::size_t(slots[unknown]) * stride];
  }

  double backward_error(const ElementSystem &system, Factorization &factorization)
  {
    std::minstd_rand random;
    std::vector<double> residual(system.n_unknowns()), x(factorization.n_slots());
    for (unsigned int unknown = 0; unknown < system.n_unknowns(); ++unknown)
      if (!system.auxiliary[unknown])
        x[factorization.slot(unknown)] = residual[unknown] = 1 + double(random()) / std::minstd_rand::max();
    std::vector<double> scale = residual, solution;

    factorization.solve(x.data(), 1);
    factorization.expand(x.data(), 1, solution);
    system.for_each_element(
      [&](const unsigned int n, const unsigned int *unknowns,
          const double *matrix) { // A slope is known no better than the values that it lies between.
        double largest_value = 0;
        for (unsigned int j = 0; j < n; ++j)
          largest_value = std::max(largest_value, std::abs(solution[unknowns[j]]));
        for (unsigned int i = 0; i < n; ++i)
        {
          const bool is_slope = !system.counted.empty() && !system.counted[unknowns[i]];
          double sum = 0, magnitude = 0;
          for (unsigned int j = 0; j < n; ++j)
          {
            sum += matrix[i * n + j] * solution[unknowns[j]];
            magnitude += std::abs(matrix[i * n + j] * (is_slope ? largest_value : solution[unknowns[j]]));
          }
          residual[unknowns[i]] -= sum;
          scale[unknowns[i]] += magnitude;
        }
      });

    double largest = 0;
    for (std::size_t i = 0; i < residual.size(); ++i)
      if (!std::isfinite(residual[i]))
        return std::numeric_limits<double>::infinity();
      else if (std::abs(residual[i]) > largest * scale[i])
        largest = std::abs(residual[i]) / scale[i];
    return largest;
  }

  std::unique_ptr<Factorization> factorize(const ElementSystem &system, const LinearSolver solver)
  {
    if (solver == LinearSolver::panels)
    {
      constexpr double acceptable_error = 1e-10;
      auto panels = std::make_unique<PanelSolver>(system);
      if (backward_error(system, *panels) <= acceptable_error)
        return panels;
    }
    auto sparse =
      std::make_unique<CondensedSolver>(system, solver == LinearSolver::trilinos ? trilinos_lu : umfpack_lu);
    sparse->replaces_panels = solver == LinearSolver::panels;
    return sparse;
  }

  /// The slots change only where panels and UMFPACK change places.
  void refactor(std::unique_ptr<Factorization> &factors, const ElementSystem &system, const LinearSolver solver)
  {
    const auto slots_of_factors = [&]
    {
      std::vector<unsigned int> slots(system.n_unknowns());
      for (unsigned int unknown = 0; unknown < slots.size(); ++unknown)
        slots[unknown] = factors->slot(unknown);
      return std::pair(std::move(slots), factors->n_slots());
    };
    auto before = slots_of_factors();
    factors.reset();
    factors = factorize(system, solver);
    if (slots_of_factors() != before)
      factors = std::make_unique<ReorderedFactors>(std::move(factors), std::move(before.first), before.second,
                                                   system.auxiliary);
  }
} // namespace ventcel
