#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/model/results.h>

namespace ventcel
{
  /// What can be said of a run without factoring anything. The lists are empty if the plan skips the flow.
  struct Preview
  {
    std::vector<double> peclet_numbers;      ///< the largest in each subdomain, in the first period
    std::vector<InterfaceResult> interfaces; ///< in the first period

    /// The time of one domain with the finest steps over that of this plan, from the numbers that their solves read.
    double speed_up = 1;
  };

  /// Assembles the first period, and throws the InputError that a run would throw before its first step.
  template <int dim>
  Preview preview(const Plan<dim> &plan);
} // namespace ventcel
