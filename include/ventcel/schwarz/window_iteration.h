#pragma once

#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/interface_problem.h>
#include <ventcel/schwarz/iteration.h>

namespace ventcel
{
  /// A solve with max_lanes right-hand sides costs about this many with one.
  constexpr double wide_solve_cost = 2.5;

  /// Solves the interface problems of one period's windows, by the iteration that the settings name.
  class WindowIteration
  {
  public:
    using Vector = InterfaceProblem::Vector;

    struct Options
    {
      unsigned int lanes = 0;     ///< the most rounds in flight; 0 takes as many as pay
      bool several_ranks = false; ///< then all colours work at once, so that no rank waits
    };

    /// Called with the guess and each iterate, just after a recorded round on it. Needs one lane.
    using IterateHook = std::function<void()>;

    WindowIteration(const SchwarzSettings &schwarz, const SubdomainGraph &graph, const std::vector<unsigned int> &steps,
                    const Options &how);

    /// Improves zeta, and leaves the solution in the recorders.
    void solve(InterfaceProblem &problem, Vector &zeta, Convergence &convergence, const IterateHook &hook = {}) const;

    /// The time of this many Gauss-Seidel rounds, in rounds with one lane.
    double cost(unsigned int rounds) const;

  private:
    /// How many of the next rounds to run together, if this many are expected.
    unsigned int rounds_together(double expected) const;

    /// Returns false if it gives up in favour of GMRES.
    bool relax(InterfaceProblem &problem, Vector &zeta, Convergence &convergence, const IterateHook &hook) const;

    const SchwarzSettings &settings;
    Options options;
    Wavefront jacobi;
    std::vector<Wavefront> gauss_seidel; ///< for 1, 2, ... rounds
    std::vector<double> costs;           ///< of each, on one rank: the ranks must not change the result
  };
} // namespace ventcel
