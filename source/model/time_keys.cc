#include <ventcel/base/limits.h>
#include <ventcel/base/words.h>
#include <ventcel/model/parts.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    /// One domain takes the largest count of a list, however long, so nothing else would show that 1,200 is no list.
    void refuse_thousands(const Value &period, const std::size_t n_blocks)
    {
      const std::vector<Value> groups = period.items(',');
      const std::string_view text = period.text();
      const auto is_group = [](const Value &item) { return item.text().size() == 3; };
      if (groups.size() > 1 && text.find_first_not_of("0123456789,") == std::string_view::npos &&
          groups[0].text().size() <= 3 && std::all_of(groups.begin() + 1, groups.end(), is_group) &&
          (groups[0].text().size() == 1 || groups.size() != n_blocks))
        throw InputError("the comma in " + in_quotes(text) + " may be part of a number. Write one number with no " +
                         "comma, or a list as " + in_quotes(replaced(text, ",", ", ")) + ".");
    }
  } // namespace

  void time_keys(const Keys &keys, TimeSettings &settings, const DecompositionSettings &decomposition,
                 const std::size_t n_blocks)
  {
    const auto steps_by_period_and_subdomain = [&](const Value &value)
    {
      std::vector<std::vector<unsigned int>> steps;
      for (const Value &period : value.items(';'))
      {
        steps.push_back(period.counts(',', limits::steps));
        if (decomposition.partition == Partition::single ||
            (decomposition.partition == Partition::graph && decomposition.n_parts == 1))
          refuse_thousands(period, n_blocks);
      }
      return steps;
    };

    Keys section = keys.section("Time", "The run starts at t = 0 and passes through one or several periods.");
    section.add("End", "1", settings.ends, reals(Sign::positive), "The end time, or the ends of several periods [T].");
    section
      .add("Steps", "", settings.steps, steps_by_period_and_subdomain,
           "The steps in a period: one number, or one per subdomain, with blocks counted x fastest. Put `;` between "
           "periods, or give one entry for all.")
      .formerly("1");
    const auto windows = [](const Value &value) { return value.is("automatic") ? 0 : value.count(1, limits::steps); };
    section
      .add("Windows", "automatic", settings.windows, windows,
           "Each period is solved in this many time windows, one after another. A number must divide every step count. "
           "With fitted conditions and `Schwarz/Iteration = automatic`, `automatic` ends a window wherever all time "
           "grids meet; otherwise it is 1.")
      .formerly("1");
    section
      .add_choice<std::optional<TimeScheme>>(
        "Scheme", settings.scheme,
        {{"backward euler", TimeScheme::backward_euler()},
         {"sdirk2", TimeScheme::sdirk2()},
         {"sdirk4", TimeScheme::sdirk4()},
         {"automatic", std::nullopt}},
        "`backward euler`, of first order, which never overshoots in time; `sdirk2`, of second order, with two "
        "solves in a step; or `sdirk4`, of fourth order, with five. With `Tolerance`, the default is `automatic`: the "
        "cheaper of those two.")
      .default_with("Time/Tolerance", "automatic")
      .formerly("sdirk2");
    section
      .add("Tolerance", "", settings.tolerance, real(Sign::positive),
           "The relative error that the time steps may leave in the field and at the points, at the output times, and "
           "in the peaks. The program then chooses the periods and the steps, and does not use the given steps. Where "
           "no `Steps` are given, the default is `1e-3`.")
      .implied_without({"Time/Steps", "Material/Steps"}, "1e-3");
    section
      .add_choice(
        "Sampling", settings.sampling, {{"mean", Sampling::mean}, {"stage", Sampling::stage}},
        "`mean`: each step and each cell gets the true integral of its data, however short or small they are. `stage`: "
        "they are taken at the times of the stages and at Gauss points, as in the paper, and a flow at its period's "
        "middle.")
      .formerly("stage");
  }
} // namespace ventcel
