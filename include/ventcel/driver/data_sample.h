#pragma once

#include <ventcel/driver/period_system.h>
#include <ventcel/measure/data_range.h>

namespace ventcel
{
  /// What a sample of the initial values, sources and boundary values shows, over all ranks.
  struct DataSample
  {
    bool has_data = false;
    bool has_negative_data = false;

    /// Of the initial values and the sources as the run takes them, which may show a spot between other samples.
    DataRange range;
  };

  /// Finds most faults in the formulas of time before the run does, and throws InputError for them.
  template <int dim>
  DataSample sample_data(const PeriodSystem<dim> &system, const std::vector<SubdomainState> &initial_states);
} // namespace ventcel
