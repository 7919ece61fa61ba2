#pragma once

#include <ventcel/driver/plan.h>

namespace ventcel
{
  /// Warns of given steps that are not used, and of data that jump inside a step, or for the flow, a period.
  template <int dim>
  std::vector<std::string> time_warnings(const Plan<dim> &plan);
} // namespace ventcel
