#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/model/timetable.h>
#include <ventcel/model/transmissions.h>
#include <ventcel/time/schedule.h>

namespace ventcel
{
  namespace
  {
    /// Times that differ by round-off only are the same.
    constexpr double slack = 1 + 1e-12;

    bool increases(const std::vector<double> &times)
    {
      return std::adjacent_find(times.begin(), times.end(), [](const double a, const double b) { return !(a < b); }) ==
             times.end();
    }

    void check_steps(const TimeGrid &grid, const std::string &key)
    {
      if (grid.n_steps == 0 || grid.n_steps > limits::steps)
        throw InputError(key, "expected from 1 to " + std::to_string(limits::steps) + " steps");
      if (!(grid.step() > 1e-14 * grid.end))
        throw InputError(key,
                         "the steps of the period that ends at " + exact_text(grid.end) + " are lost in round-off");
    }
  } // namespace

  void check_times(const Settings &settings)
  {
    const std::vector<double> &ends = settings.time.ends;
    if (ends.empty() || !(ends.front() > 0) || !std::isfinite(ends.back()) || !increases(ends))
      throw InputError("Time/End", "expected positive times that increase");

    if (const std::optional<double> tolerance = settings.time.tolerance;
        tolerance && !(*tolerance >= 1e-9 && *tolerance < 1))
      throw InputError("Time/Tolerance",
                       "expected a relative error below 1. One under 1e-9 cannot be reached, because of round-off.");
    if (settings.time.tolerance && settings.study.error_equation)
      throw InputError("Time/Tolerance",
                       "cannot choose steps for Study/Error equation, whose solution is zero. Give Time/Steps.");
    if (!settings.time.tolerance)
      entry_for_period(settings.time.steps, 0, ends.size(), "Time/Steps");
    for (unsigned int period = 0; period < ends.size() && !settings.single_domain_steps.empty(); ++period)
    {
      const std::string key = "Reference/Single domain steps";
      check_steps({period == 0 ? 0 : ends[period - 1], ends[period],
                   entry_for_period(settings.single_domain_steps, period, ends.size(), key)},
                  key);
    }

    for (const double time : settings.output.times)
      if (!(time >= 0 && time <= ends.back() * slack))
        throw InputError("Output/Times", "the time " + exact_text(time) + " is outside the run, which goes from 0 to " +
                                           exact_text(ends.back()));
    if (!increases(settings.output.times))
      throw InputError("Output/Times", "expected times that increase");
  }

  bool couples_automatically(const Settings &settings)
  {
    const SchwarzSettings &schwarz = settings.schwarz;
    return goes_face_by_face(schwarz) && schwarz.iteration == Iteration::automatic && !schwarz.custom_iteration &&
           !settings.study.error_equation;
  }

  Timetable::Timetable(const Settings &settings, std::vector<std::vector<unsigned int>> steps)
    : ends(settings.time.ends)
    , time_scheme(scheme_of(settings.time))
    , given_windows(settings.time.windows)
    , may_be_stepwise(couples_automatically(settings))
    , period_steps(std::move(steps))
    , times(settings.output.times.empty() ? std::vector<double>{ends.back()} : settings.output.times)
  {
    for (unsigned int period = 0; period < n_periods(); ++period)
      for (unsigned int subdomain = 0; subdomain < period_steps[period].size(); ++subdomain)
      {
        const unsigned int n = period_steps[period][subdomain];
        check_steps(grid(period, subdomain), "Time/Steps");
        if (given_windows > 0 && n % given_windows != 0)
          throw InputError("Time/Windows", "must divide every step count, but subdomain " +
                                             std::to_string(subdomain + 1) + " has " + std::to_string(n) + " steps");
      }
    count_windows();
  }

  void Timetable::count_windows()
  {
    first_windows = {0};
    for (const std::vector<unsigned int> &steps : period_steps)
      first_windows.push_back(first_windows.back() + (given_windows > 0 ? given_windows
                                                      : may_be_stepwise ? automatic_windows(steps)
                                                                        : 1));
  }

  unsigned int Timetable::period_of(const std::size_t window) const
  {
    return std::upper_bound(first_windows.begin(), first_windows.end(), window) - first_windows.begin() - 1;
  }

  bool Timetable::starts_period(const std::size_t window) const
  {
    return std::binary_search(first_windows.begin(), first_windows.end(), window);
  }

  bool Timetable::is_stepwise(const unsigned int period) const
  {
    return may_be_stepwise && has_short_windows(period_steps[period], windows_in(period));
  }

  Timetable Timetable::with_steps(std::vector<std::vector<unsigned int>> steps) const
  {
    Timetable other = *this;
    other.period_steps = std::move(steps);
    other.count_windows();
    return other;
  }

  TimeGrid Timetable::grid(const unsigned int period, const unsigned int subdomain) const
  {
    return {span(period).first, span(period).second, period_steps[period][subdomain]};
  }

  Window Timetable::window(const std::size_t number) const
  {
    const unsigned int period = period_of(number), place = number - first_windows[period];
    TimeGrid windows = grid(period, 0);
    windows.n_steps = windows_in(period);

    Window result{windows.time(place), windows.time(place + 1), period_steps[period], {}};
    for (unsigned int &n : result.steps)
      n /= windows_in(period);
    result.snapshot_times.assign(number == 0 ? times.begin()
                                             : std::upper_bound(times.begin(), times.end(), result.begin * slack),
                                 std::upper_bound(times.begin(), times.end(), result.end * slack));
    return result;
  }

  Window Timetable::storage_window(const std::size_t number) const
  {
    const unsigned int period = period_of(number);
    return given_windows > 0 ? window(number)
                             : Window{span(period).first, span(period).second, period_steps[period], {}};
  }
} // namespace ventcel
