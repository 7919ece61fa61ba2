#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/value_range.h>
#include <ventcel/time/time_factor.h>
#include <ventcel/time/time_grid.h>

#include <functional>
#include <vector>

namespace ventcel
{
  /// A source or a boundary value: right-hand sides for some unknowns, times a factor. Loads may overlap.
  struct Load
  {
    unsigned int column = invalid_index; ///< where the budget counts it, if it is a mass per time
    std::vector<unsigned int> unknowns;
    TimeFactor factor;
    std::string factor_key; ///< for messages

    /// One for each unknown, if they do not change.
    std::vector<double> values;

    /// Otherwise: sets them for a time, and gives their `range`.
    std::function<ValueRange(double time, std::vector<double> &values)> evaluate;

    ValueRange range{}; ///< of the data behind `values`: concentrations, or the rates of a source
    bool is_source = false;
    unsigned int n_modes = 1; ///< the unknowns come in groups of so many, each with its mean first

    /// On the stage at a share of the step. Throws InputError if it is not finite.
    double factor_on_step(const TimeGrid &grid, const unsigned int step, const double share = 1) const
    {
      const double value = factor.on_stage(grid.time(step), grid.time(step + 1), grid.time(step, share));
      if (!std::isfinite(value))
        throw InputError(factor_key,
                         "gives " + non_finite_text(value) + " at t = " + rounded_text(grid.time(step, share), 8));
      return value;
    }
  };

  /// Keeps the latest values of a load that changes, so that it is evaluated once for each stage, not each iteration.
  class LoadCache
  {
  public:
    LoadCache(const Load &changing_load, const std::size_t n_kept_stages)
      : load(&changing_load)
      , entries(n_kept_stages)
    {
    }

    struct Entry
    {
      double time = 0;
      std::vector<double> values;
      ValueRange range;
    };

    /// At the time of a stage, which has this count among those of its window.
    const Entry &at(const double time, const std::size_t count)
    {
      Entry &entry = entries[count % entries.size()];
      if (entry.values.empty() || entry.time != time)
      {
        entry.time = time;
        entry.range = load->evaluate(entry.time, entry.values);
      }
      return entry;
    }

  private:
    const Load *load;
    std::vector<Entry> entries;
  };
} // namespace ventcel
