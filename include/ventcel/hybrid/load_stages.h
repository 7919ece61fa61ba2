#pragma once

#include <ventcel/hybrid/load.h>
#include <ventcel/time/time_scheme.h>

namespace ventcel
{
  /// What a load gives to a stage: its factor times its values.
  struct StageLoad
  {
    double factor = 0;
    std::vector<double> values; ///< only of a load that has `evaluate`, and where the factor is not zero
    ValueRange range{};         ///< of the data behind those
  };

  /// For each stage of a step. Under Sampling::mean their weighted sum is the step's true mean:
  ///
  ///     stage i gets  f(t_i) + mean - sum of b_j f(t_j)
  ///
  /// which keeps the scheme's order. Where f is too rough for that, every stage gets the mean.
  std::vector<StageLoad> load_stages(const Load &load, const TimeScheme &scheme, const TimeGrid &grid,
                                     unsigned int step);

  /// Keeps the latest stages of a load that changes, so that they are found once for each step, not each iteration.
  class LoadCache
  {
  public:
    LoadCache(const Load &changing_load, const std::size_t n_kept_steps)
      : load(&changing_load)
      , entries(n_kept_steps)
    {
    }

    const std::vector<StageLoad> &at(const TimeScheme &scheme, const TimeGrid &grid, const unsigned int step)
    {
      Entry &entry = entries[step % entries.size()];
      if (const std::pair span(grid.time(step), grid.time(step + 1)); entry.stages.empty() || entry.span != span)
        entry = {span, load_stages(*load, scheme, grid, step)};
      return entry.stages;
    }

  private:
    struct Entry
    {
      std::pair<double, double> span;
      std::vector<StageLoad> stages;
    };

    const Load *load;
    std::vector<Entry> entries;
  };
} // namespace ventcel
