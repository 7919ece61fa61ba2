#include <ventcel/schwarz/quasi_newton.h>
#include <ventcel/schwarz/stage.h>

#include <deque>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Puts a species with the isotopes that share its limit, and gives the number of that list.
    std::size_t join_isotopes(std::vector<Amounts::Isotopes> &elements, Amounts &amounts)
    {
      const unsigned int element = amounts.reactions.element;
      const auto shares_limit = [&](const Amounts::Isotopes &others)
      { return element != invalid_index && others.front()->reactions.element == element; };
      const std::size_t number = std::find_if(elements.begin(), elements.end(), shares_limit) - elements.begin();
      elements.resize(std::max(elements.size(), number + 1));
      elements[number].push_back(&amounts);
      return number;
    }

    /// The iteration on the offsets b of some species, which stand one after another in its vectors.
    class NonlinearStage
    {
    public:
      using Vector = std::vector<double>;

      explicit NonlinearStage(const std::vector<SubdomainSolver *> &species)
      {
        for (SubdomainSolver *solver : species)
        {
          const Stepper &stepper = solver->stepper();
          Member &member =
            members.emplace_back(Member{solver, {stepper.lanes(0), stepper.lanes(stepper.n_slots())}, size});
          if (!solver->amounts)
            continue;
          member.element = join_isotopes(elements, *solver->amounts);
          size += solver->amounts->size();
          tolerance = std::max(solver->amounts->reactions.tolerance, least_tolerance);
        }
      }

      void solve()
      {
        // After a failure, the round is lost, and only has to end.
        const bool has_failed = std::any_of(members.begin(), members.end(),
                                            [](const Member &member) { return member.solver->failure.has_value(); });
        double reach = first_reach;
        find_targets();
        for (; !iterate(n_factors > 0); ++n_factors, reach /= 3)
        {
          if (has_failed || n_factors == most_factors || !std::isfinite(error))
          {
            give_up();
            break;
          }
          factor_at_best(reach);
        }
        for (const Amounts::Isotopes &isotopes : elements)
          Amounts::finish(isotopes);
      }

    private:
      static constexpr double least_tolerance = 1e-13;
      static constexpr double round_off = 1e-9; ///< an iteration that slows below this is done

      /// Chords that are long at first give factors that last while a front moves on. Short ones are Newton's method.
      static constexpr double first_reach = 0.1;

      static constexpr double solves_per_factor = 20;
      static constexpr unsigned int most_factors = 200;

      struct Member
      {
        SubdomainSolver *solver;
        Vector right_hand_side;
        std::size_t first; ///< of its offsets
        std::size_t element = 0;
        double unit = 0;
      };

      /// Bolder steps are quicker, but may go round in a circle.
      bool must_descend() const { return n_factors >= 2; }

      /// With the present factors. False if it is better to make others.
      bool iterate(const bool has_mark)
      {
        QuasiNewton anderson(inner_products, 8);
        Vector offsets(size), next(size), misfits(size), last_next, last_misfits;
        propose(offsets, has_mark);
        std::deque<double> least_norms; // so far, in the last few iterations
        for (unsigned int iteration = 0;; ++iteration)
        {
          solve_with(offsets);
          find_targets();
          double norm = weigh(misfits, iteration == 0);
          if (error <= tolerance)
            return true;
          const double solved_error = error;

          const double share = has_mark || iteration > 0 ? cut_overshoot(iteration == 0) : 1;
          for_each_nonlinear([](Amounts &amounts, double) { amounts.mark(); });
          if (share < 1)
            norm = weigh(misfits, false);
          if (share < (must_descend() ? 1 : 0.1))
            return solved_error <= round_off;

          least_norms.push_back(iteration == 0 ? norm : std::min(norm, least_norms.back()));
          if (const unsigned int span = 3; least_norms.size() > span + 1)
          {
            least_norms.pop_front();
            const double rate = std::pow(least_norms.back() / least_norms.front(), 1. / span);
            if (!(error * std::pow(rate, solves_per_factor) < tolerance))
              return solved_error <= round_off;
          }

          propose(next, true);
          if (iteration > 0)
          {
            std::transform(misfits.begin(), misfits.end(), last_misfits.begin(), last_misfits.begin(), std::minus<>());
            std::transform(next.begin(), next.end(), last_next.begin(), last_next.begin(), std::minus<>());
            anderson.learn(std::move(last_misfits), std::move(last_next));
          }
          offsets = iteration > 0 ? anderson.correct(next, misfits).x : next;
          last_next = next;
          last_misfits = misfits;
        }
      }

      /// Goes back towards the mark to where the way is about level, and gives the share of it that is left. That
      /// place lies beyond the kink of c(U) that stopped it, so the next factors know of the kink.
      double cut_overshoot(const bool is_newtons_step)
      {
        std::vector<double> units(elements.size());
        for (const Member &member : members)
          units[member.element] = std::max(units[member.element], member.unit);

        double share = 1, low = 0, high = 1;
        for (unsigned int n = 0; n < 60; ++n)
        {
          double first = 0, slope = 0;
          for (std::size_t e = 0; e < elements.size(); ++e)
            if (std::isnormal(units[e]))
            {
              const auto [at_mark, here] = Amounts::slopes_on_way(elements[e]);
              first += at_mark / units[e];
              slope += here / units[e];
            }

          // Where Newton's step goes uphill, the equations have no convex function, and its slope says nothing.
          const bool is_too_far =
            first < 0 ? slope > -first * (must_descend() ? 0.01 : 1) : slope > 2 * first && !is_newtons_step;
          if (must_descend() && first >= 0 && slope > 0 && !is_newtons_step)
            return go_back(0);
          if (!is_too_far && (n == 0 || first >= 0 || slope > first / 4))
            break;
          (is_too_far ? high : low) = share;
          share *= go_back((low + high) / 2 / share);
        }
        return share;
      }

      double go_back(const double share)
      {
        for_each_nonlinear([&](Amounts &amounts, double) { amounts.shorten(share); });
        find_targets();
        return share;
      }

      template <typename Visit>
      void for_each_nonlinear(const Visit &visit)
      {
        for (const Member &member : members)
          if (member.solver->amounts)
            visit(*member.solver->amounts, member.unit);
      }

      void find_targets() const
      {
        for (const Amounts::Isotopes &isotopes : elements)
          Amounts::find_targets(isotopes);
      }

      static Vector inner_products(const Vector &v, const Vector *others, const std::size_t n)
      {
        Vector products(n);
        for (std::size_t j = 0; j < n; ++j)
          products[j] = std::transform_reduce(v.begin(), v.end(), others[j].begin(), 0.);
        return products;
      }

      void solve_with(const Vector &offsets)
      {
        for (const Member &member : members)
        {
          std::copy(member.right_hand_side.begin(), member.right_hand_side.end(), member.solver->stepper().lanes(0));
          member.solver->solve(offsets.data() + member.first);
        }
      }

      void propose(Vector &offsets, const bool corrects_sums) const
      {
        std::vector<std::vector<double *>> places(elements.size());
        for (const Member &member : members)
          if (member.solver->amounts)
            member.solver->amounts->propose(places[member.element].emplace_back(&offsets[member.first]));
        for (const Member &member : members)
          if (member.solver->factors_of_sum && corrects_sums)
            Amounts::correct_sum(elements[member.element], *member.solver->factors_of_sum, places[member.element]);
      }

      /// Finds the error, and gives the norm of the misfits after it has divided them by their species' units.
      double weigh(Vector &misfits, const bool takes_units)
      {
        error = 0;
        double square = 0;
        for (Member &member : members)
          if (const std::optional<Amounts> &amounts = member.solver->amounts)
          {
            double *const begin = &misfits[member.first], *const end = begin + amounts->size();
            amounts->find_misfits(begin);
            const double *const largest =
              std::max_element(begin, end, [](const double a, const double b) { return std::abs(a) < std::abs(b); });
            const double unit = amounts->unit(tolerance), misfit = std::abs(*largest);
            if (misfit > error * unit)
            {
              error = std::min(misfit / unit, 1.);
              worst = {member.solver, largest - begin};
            }
            if (takes_units || member.unit == 0)
              member.unit = std::max(unit, misfit);
            const double factor = std::isnormal(member.unit) ? 1 / member.unit : 0;
            std::transform(begin, end, begin, [&](const double value) { return factor * value; });
            square += std::transform_reduce(begin, end, begin, 0.);
          }
        error = std::isfinite(square) ? error : HUGE_VAL;
        return std::sqrt(square);
      }

      void factor_at_best(const double reach)
      {
        for (const Amounts::Isotopes &isotopes : elements)
          Amounts::linearize(isotopes, reach);
        for (const Member &member : members)
          if (member.solver->amounts)
            member.solver->refactor();
      }

      void give_up() const
      {
        SubdomainSolver &solver = worst.first != nullptr ? *worst.first : *members.front().solver;
        const Subdomain &subdomain = solver.subdomain;
        if (!solver.failure)
          solver.failure = {solver.step_end(),
                            subdomain.reactions.nonlinear[worst.second / subdomain.mesh.modes.cell].cell};
      }

      std::vector<Member> members;
      std::vector<Amounts::Isotopes> elements;
      std::size_t size = 0;
      double tolerance = 0;
      unsigned int n_factors = 0;

      // Of the last iteration.
      double error = 0; ///< the largest misfit over its species' unit
      std::pair<SubdomainSolver *, std::size_t> worst;
    };
  } // namespace

  void solve_stage(const std::vector<SubdomainSolver *> &species)
  {
    for (std::size_t first = 0, end = 1; first < species.size(); first = end++)
    {
      if (!species[first]->amounts)
      {
        species[first]->solve();
        continue;
      }
      for (std::size_t k = first; k < end; ++k)
        if (const unsigned int element = species[k]->subdomain.reactions.element; element != invalid_index)
          for (std::size_t later = end; later < species.size(); ++later)
            end = species[later]->subdomain.reactions.element == element ? later + 1 : end;
      NonlinearStage({&species[first], species.data() + end}).solve();
    }
  }

  void equilibrate(const std::vector<const Subdomain *> &species, const std::vector<SubdomainState *> &states,
                   const std::vector<std::vector<double>> &capacities)
  {
    std::deque<Amounts> amounts;
    std::vector<Amounts::Isotopes> elements;
    std::vector<std::vector<std::vector<double> *>> unknowns;
    for (std::size_t k = 0; k < species.size(); ++k)
      if (const Subdomain &subdomain = *species[k]; !subdomain.reactions.nonlinear.empty())
      {
        const std::size_t number =
          join_isotopes(elements, amounts.emplace_back(subdomain.mesh, subdomain.reactions, 0));
        if (!capacities[k].empty())
          amounts.back().set_capacities(capacities[k]);
        unknowns.resize(elements.size());
        unknowns[number].push_back(&states[k]->unknowns);
      }
    for (std::size_t number = 0; number < elements.size(); ++number)
      Amounts::equilibrate(elements[number], unknowns[number]);
  }
} // namespace ventcel
