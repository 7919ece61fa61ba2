#pragma once

#include <ventcel/driver/data_sample.h>
#include <ventcel/driver/trust.h>

namespace ventcel
{
  /// Whether a species has kept the bounds that its data set. Passing them a little is a warning, and passing them
  /// beyond reason a fault. `at_end` is what the final states hold, `medium` is that of the last period, and
  /// `data.range` has no ends if the flow of any period has no maximum principle.
  template <int dim>
  Verdict judge_bounds(const Results &results, const Tally &tally, const Turnover &at_end, const DataSample &data,
                       const Plan<dim> &plan, const Medium<dim> &medium, std::size_t species);
} // namespace ventcel
