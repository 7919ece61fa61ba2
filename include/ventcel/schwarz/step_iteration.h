#pragma once

#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/interface_problem.h>
#include <ventcel/schwarz/lagging_data.h>
#include <ventcel/schwarz/learnt.h>
#include <ventcel/schwarz/quasi_newton.h>
#include <ventcel/time/extrapolation.h>

namespace ventcel
{
  /// Solves the interface problems of short windows that all have the same operator, in about two rounds each.
  ///
  /// 1. The iterate x is guessed from the last windows.
  /// 2. A Gauss-Seidel round, with the finest steps first, gives g(x) and the residual r = g(x) - x.
  /// 3. QuasiNewton corrects x, with all that the rounds of this and the earlier windows have shown.
  /// 4. The StoppingRule's residual is the larger of r and the correction, over the largest |c|. Its misfit is the mass
  /// that
  ///    r makes, times the number of windows, over the turnover.
  class StepIteration
  {
  public:
    using Vector = InterfaceProblem::Vector;

    /// `species` are those of the problems to come, and have entered the period. They and the context must outlive
    /// this object.
    StepIteration(const std::vector<const SpeciesSolver *> &species, const SolverContext &shared,
                  const std::vector<unsigned int> &steps, std::size_t n_cells);

    StepIteration(const StepIteration &) = delete;

    /// Leaves the solution in the recorders, and its data in zeta. The first window takes zeta as its guess.
    IterationOutcome solve(InterfaceProblem &problem, Vector &zeta, const StoppingRule &rule,
                           const Convergence::Report &report);

    /// On the root, all that it carries to the next window. All ranks call it together.
    Learnt learnt() const;

    /// Returns false if that does not fit these interfaces.
    bool recall(const Learnt &saved);

    /// The room for Q and Z, for this many cells times species: about that of the factors of a plane mesh.
    static double most_numbers(const double n_cells) { return std::max(128 * n_cells, 4e6); }

  private:
    /// The largest over the interfaces and the species, each relative to its solution.
    struct Errors
    {
      double concentration = 0;
      double mass = 0;
    };

    /// Also sets the misfits of the problem's parts.
    Errors judge(InterfaceProblem &problem, const Vector &residual, const Vector &correction) const;

    /// Keeps each species' unit near its largest |c|. Returns whether any has changed.
    bool adapt_units(const InterfaceProblem &problem);

    const SolverContext &context;
    const SubdomainGraph graph;
    const Wavefront round;
    LaggingData data;
    QuasiNewton newton;
    BackwardDifferences history;
  };
} // namespace ventcel
