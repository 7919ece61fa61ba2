#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/model/settings.h>
#include <ventcel/time/time_grid.h>

namespace ventcel
{
  /// Throws InputError for times, steps or windows that contradict each other, whatever the mesh.
  void check_times(const Settings &settings);

  /// Whether the settings leave it to the program how to couple: fitted conditions, and the automatic iteration.
  bool couples_automatically(const Settings &settings);

  /// Under a tolerance that may choose, that of the lowest order.
  inline TimeScheme scheme_of(const TimeSettings &settings)
  {
    return settings.scheme.value_or(settings.tolerance ? TimeScheme::sdirk2() : TimeScheme::backward_euler());
  }

  /// The entry for a period, from a list with one entry for all or one for each. Throws InputError about `key`.
  template <typename Entry>
  const Entry &entry_for_period(const std::vector<Entry> &list, const unsigned int period, const std::size_t n_periods,
                                const std::string &key)
  {
    if (list.size() != 1 && list.size() != n_periods)
      throw InputError(key, "expected one entry, or one for each of the " + std::to_string(n_periods) +
                              " periods of Time/End, separated by ';'");
    return list[list.size() == 1 ? 0 : period];
  }

  /// The periods, windows and output times of a run.
  class Timetable
  {
  public:
    /// `steps[period][subdomain]` are those of the whole period.
    Timetable(const Settings &settings, std::vector<std::vector<unsigned int>> steps);

    /// The same periods, scheme and output times, for other subdomains.
    Timetable with_steps(std::vector<std::vector<unsigned int>> steps) const;

    unsigned int n_periods() const { return ends.size(); }
    std::size_t n_windows() const { return first_windows.back(); }
    unsigned int windows_in(const unsigned int period) const
    {
      return first_windows[period + 1] - first_windows[period];
    }
    unsigned int period_of(std::size_t window) const;

    /// Also true for the window after the last.
    bool starts_period(std::size_t window) const;

    /// Whether a period's windows are coupled by StepIteration.
    bool is_stepwise(unsigned int period) const;

    const TimeScheme &scheme() const { return time_scheme; }
    double end() const { return ends.back(); }

    /// The beginning and the end of a period.
    std::pair<double, double> span(const unsigned int period) const
    {
      return {period == 0 ? 0 : ends[period - 1], ends[period]};
    }

    /// A subdomain's steps over a whole period.
    TimeGrid grid(unsigned int period, unsigned int subdomain) const;

    /// Its snapshot times are the output times that it holds.
    Window window(std::size_t number) const;
    Window first_window(const unsigned int period) const { return window(first_windows[period]); }

    /// The stretch of time in which a window has one pore volume: itself, but for automatic windows their period.
    Window storage_window(std::size_t number) const;

    const std::vector<std::vector<unsigned int>> &steps() const { return period_steps; }
    const std::vector<double> &output_times() const { return times; }

  private:
    void count_windows();

    std::vector<double> ends;
    TimeScheme time_scheme;
    unsigned int given_windows;
    bool may_be_stepwise;
    std::vector<std::size_t> first_windows; ///< of each period, and then their number
    std::vector<std::vector<unsigned int>> period_steps;
    std::vector<double> times;
  };
} // namespace ventcel
