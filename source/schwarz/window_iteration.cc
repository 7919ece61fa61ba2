#include <ventcel/schwarz/gmres.h>
#include <ventcel/schwarz/window_iteration.h>

#include <stdexcept>
#include <utility>

namespace ventcel
{
  namespace
  {
    using Vector = InterfaceProblem::Vector;
    using Round = InterfaceProblem::Round;

    /// One round of a schedule, as the map that GMRES and users' iterations see.
    class RoundMap : public InterfaceMap
    {
    public:
      RoundMap(InterfaceProblem &interface_problem, const Wavefront &one_round, Convergence &progress)
        : problem(interface_problem)
        , schedule(one_round)
        , convergence(progress)
      {
      }

      Vector apply(const Vector &zeta) override { return run(Round::recorded, zeta); }
      Vector apply_linear_part(const Vector &zeta) override { return run(Round::linear_part, zeta); }

      double dot(const Vector &a, const Vector &b) const override { return problem.dot(checked(a), checked(b)); }

      bool proceed(const double residual) override
      {
        if (!std::exchange(restarts, false) && !convergence.converged() && convergence.remaining_rounds() > 0)
          convergence.add(residual);
        return !convergence.finished();
      }

      /// Calls an iteration, and again from its result for as long as a round on that leaves a misfit.
      void solve_by(const CustomIteration &iteration, Vector &zeta)
      {
        for (bool again = true; again;)
        {
          const std::size_t rounds_before = convergence.remaining_rounds();
          iteration(*this, zeta);
          const bool claimed = convergence.converged();
          apply(zeta);
          restarts = again = claimed && !convergence.finished() && convergence.remaining_rounds() < rounds_before;
        }
      }

    private:
      const Vector &checked(const Vector &zeta) const
      {
        if (zeta.size() != problem.size())
          throw std::invalid_argument("ventcel::InterfaceMap: a vector has " + std::to_string(zeta.size()) +
                                      " entries, not " + std::to_string(problem.size()));
        return zeta;
      }

      Vector run(const Round mode, Vector zeta)
      {
        checked(zeta);
        const RoundNorms norms = problem.run(schedule, mode, zeta)[0];
        if (mode == Round::recorded)
          convergence.look(norms);
        return zeta;
      }

      InterfaceProblem &problem;
      const Wavefront &schedule;
      Convergence &convergence;
      bool restarts = false; ///< the next residual is that of an iterate that has been counted
    };

    /// GMRES cannot use the lanes. But what slows Gauss-Seidel is mostly a few modes, such as those at cross points,
    /// and GMRES removes them in as few iterations.
    bool is_slow(const Convergence &convergence)
    {
      if (convergence.iterations() < 5)
        return false;
      const double expected = convergence.expected_rounds();
      return expected > convergence.remaining_rounds() || (convergence.rate() > 0.45 && expected > 4);
    }
  } // namespace

  WindowIteration::WindowIteration(const SchwarzSettings &schwarz, const SubdomainGraph &graph,
                                   const std::vector<unsigned int> &steps, const Options &how)
    : settings(schwarz)
    , options(how)
    , jacobi(Wavefront::jacobi(steps))
  {
    for (unsigned int rounds = 1; rounds <= (options.lanes == 0 ? max_lanes : std::min(options.lanes, max_lanes));
         ++rounds)
    {
      gauss_seidel.push_back(Wavefront::gauss_seidel(graph, steps, rounds, false));
      costs.push_back(rounds == 1 ? 1 : wide_solve_cost * gauss_seidel.back().stretch());
      if (options.several_ranks)
        gauss_seidel.back() = Wavefront::gauss_seidel(graph, steps, rounds, true);
    }
  }

  unsigned int WindowIteration::rounds_together(const double expected) const
  {
    // A spare round costs far less than another pass.
    const unsigned int rounds = std::min<double>(expected + 1, costs.size());
    return options.lanes != 0 || costs[rounds - 1] < std::min<double>(expected, rounds) ? rounds : 1;
  }

  double WindowIteration::cost(const unsigned int rounds) const
  {
    double total = 0;
    for (unsigned int done = 0; done < rounds;)
    {
      const unsigned int together = rounds_together(done == 0 ? max_lanes : rounds - done);
      total += costs[together - 1];
      done += together;
    }
    return total;
  }

  bool WindowIteration::relax(InterfaceProblem &problem, Vector &zeta, Convergence &convergence,
                              const IterateHook &hook) const
  {
    const bool automatic = settings.iteration == Iteration::automatic && !hook;
    Vector best, before;
    double best_residual = HUGE_VAL;

    while (!convergence.finished())
    {
      const double expected = convergence.iterations() == 0 ? max_lanes : convergence.expected_rounds();
      const unsigned int rounds = std::min<std::size_t>(rounds_together(expected), convergence.remaining_rounds());
      const Wavefront &schedule = settings.iteration == Iteration::jacobi ? jacobi : gauss_seidel[rounds - 1];
      if (automatic)
        before = zeta;
      const auto norms = problem.run(schedule, Round::recorded, zeta);

      // The solution comes from the last lane, so an earlier one may end the count only if the last is as good.
      const double last = norms.back().change;
      for (const RoundNorms &round : norms)
        if (!convergence.converged() || !convergence.accepts(norms.back()))
          convergence.add(round);
      if (hook)
        hook();
      if (!automatic || convergence.converged() || convergence.remaining_rounds() < 2)
        continue;

      if (norms[0].change < best_residual)
      {
        best_residual = norms[0].change;
        best.swap(before);
      }

      if ((is_slow(convergence) || convergence.diverged()) && best_residual < HUGE_VAL)
      {
        if (!(last <= best_residual))
          zeta = best;
        return false;
      }
    }
    return true;
  }

  void WindowIteration::solve(InterfaceProblem &problem, Vector &zeta, Convergence &convergence,
                              const IterateHook &hook) const
  {
    const auto show = [&](Vector iterate)
    {
      problem.run(jacobi, Round::recorded, iterate);
      hook();
    };
    const auto by_gmres = [&](InterfaceMap &map, Vector &guess)
    { gmres(map, guess, hook ? show : std::function<void(const Vector &)>()); };

    if (settings.custom_iteration)
      RoundMap(problem, jacobi, convergence).solve_by(settings.custom_iteration, zeta);
    else if (settings.iteration == Iteration::gmres)
      RoundMap(problem, jacobi, convergence).solve_by(by_gmres, zeta);
    else if (!relax(problem, zeta, convergence, hook))
      RoundMap(problem, gauss_seidel[0], convergence).solve_by(by_gmres, zeta);
  }
} // namespace ventcel
