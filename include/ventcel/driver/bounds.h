#pragma once

#include <ventcel/driver/trust.h>

namespace ventcel
{
  /// Whether a species has kept the bounds that its data set. Passing them a little is a warning, and passing them
  /// beyond reason a fault. `medium` is that of the last period.
  template <int dim>
  Verdict judge_bounds(const Results &results, const Tally &tally, bool has_negative_data, const Plan<dim> &plan,
                       const Medium<dim> &medium, std::size_t species);
} // namespace ventcel
