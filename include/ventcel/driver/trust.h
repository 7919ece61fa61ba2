#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/driver/window_outcome.h>
#include <ventcel/measure/tally.h>

/// Whether a run's interfaces have left a result that can be trusted.
namespace ventcel
{
  /// Adds a window, counted from 0.
  void add_evidence(Evidence &evidence, const WindowOutcome &whole, std::size_t species, std::size_t window,
                    const Decomposition &decomposition);

  struct Verdict
  {
    std::string fault;   ///< why the result cannot be trusted, where, and what cures it; or empty
    std::string warning; ///< or empty
  };

  /// A run with no data holds `only_noise`, from a random guess, and need only converge.
  template <int dim>
  Verdict judge(const Tally &tally, bool only_noise, const Plan<dim> &plan, const Layout &given);
} // namespace ventcel
