#include <ventcel/base/limits.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    std::vector<std::vector<unsigned int>> steps_by_period_and_subdomain(const Value &value)
    {
      std::vector<std::vector<unsigned int>> steps;
      for (const Value &period : value.items(';'))
        steps.push_back(period.counts(',', limits::steps));
      return steps;
    }
  } // namespace

  void time_keys(const Keys &keys, TimeSettings &settings)
  {
    Keys section = keys.section("Time", "The run starts at t = 0 and passes through one or several periods.");
    section.add("End", "1", settings.ends, reals(Sign::positive), "The end time, or the ends of several periods [T].");
    section.add(
      "Steps", "1", settings.steps, steps_by_period_and_subdomain,
      "The steps in a period: one number, or one per subdomain, with blocks counted x fastest. Put `;` between "
      "periods, or give one entry for all.");
    section.add("Windows", "1", settings.windows, count(1, limits::steps),
                "Each period is solved in this many time windows, one after another. It must divide every step count.");
    section
      .add_choice<std::optional<TimeScheme>>(
        "Scheme", settings.scheme, {{"backward euler", TimeScheme::backward_euler()}, {"sdirk2", TimeScheme::sdirk2()}},
        "`backward euler`, of first order, which alone keeps c within its bounds; or `sdirk2`, of second order, with "
        "two "
        "solves in a step. With `Tolerance`, the default is `sdirk2`.")
      .default_with("Time/Tolerance", "sdirk2");
    section.add(
      "Tolerance", "", settings.tolerance, real(Sign::positive),
      "The relative error that the time steps may leave in the field and at the points, at the output times. The "
      "program then chooses the periods and the steps, and does not use the given steps.");
  }
} // namespace ventcel
