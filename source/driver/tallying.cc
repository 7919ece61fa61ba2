#include <ventcel/driver/tallying.h>
#include <ventcel/measure/budget.h>

namespace ventcel
{
  void add_measurements(Tally &tally, const SpeciesSolver &solver, const Window &window, const Columns &columns,
                        const RowSink &on_row)
  {
    const auto [least, largest] = solver.extremes();
    tally.minimum = std::min(tally.minimum, least);
    tally.maximum = std::max(tally.maximum, largest);

    // A row for each time of the finest grid, a few thousand at once.
    const TimeGrid finest{window.begin, window.end, *std::max_element(window.steps.begin(), window.steps.end())};
    if (tally.last_row.empty())
      tally.last_row.resize(columns.size());
    std::vector<double> before = tally.last_row;
    if (columns.has_storage)
    {
      // The window's pore volumes are not those that the run began with, or that the last window left.
      const std::vector<double> first = solver.rows({window.begin});
      before[columns.storage()] +=
        tally.n_windows == 0 ? -first[columns.storage()]
                             : total_budget(columns, first.data()).final - total_budget(columns, before.data()).final;
    }
    for (unsigned int n = tally.n_windows == 0 ? 0 : 1; n <= finest.n_steps;)
    {
      std::vector<double> times;
      while (n <= finest.n_steps && times.size() < 4096)
        times.push_back(finest.time(n++));
      const std::vector<double> rows = solver.rows(times);
      for (std::size_t k = 0; k < times.size(); ++k)
      {
        for (unsigned int column = 0; column < before.size(); ++column)
          tally.last_row[column] = rows[k * columns.size() + column] + (columns.adds_up(column) ? before[column] : 0);
        const double mass = total_budget(columns, tally.last_row.data()).final;
        tally.largest_mass = std::max(tally.largest_mass, std::abs(mass));
        tally.least_mass = std::min(tally.least_mass, mass);
        if (times[k] == 0)
          tally.initial_mass = mass;
        on_row(times[k], tally.last_row);
      }
    }

    for (const double time : window.snapshot_times)
    {
      const std::vector<double> row = solver.rows({time});
      tally.point_values.emplace_back(row.begin() + columns.point(0), row.begin() + columns.point(columns.n_points));
    }
  }

  void add_mending(Results &results, const Tally &tally, const ValueRange &bounds)
  {
    results.minimum = bounds.clip(results.minimum);
    results.maximum = bounds.clip(results.maximum);
    results.moved_mass =
      tally.mending.moved == 0 ? 0 : tally.mending.moved / std::max(tally.mending.held, tally.largest_mass);
  }

  void copy_tally(const Tally &tally, const Columns &columns, const Timetable &timetable, const OutputSettings &output,
                  Results &results)
  {
    results.iterations = tally.iterations;
    results.interfaces = tally.interfaces;
    results.minimum = tally.minimum;
    results.maximum = tally.maximum;
    results.mass = total_budget(columns, tally.last_row.data());
    results.mass.initial = tally.initial_mass;
    for (const Observation &observation : output.observations)
      results.observations.push_back({observation.name, {}, {}});
    for (std::size_t k = 0; k < tally.point_values.size() && k < timetable.output_times().size(); ++k)
    {
      const double *values = tally.point_values[k].data();
      results.points.push_back({timetable.output_times()[k], {values, values + output.points.size()}});
      for (std::size_t i = 0; i < output.observations.size(); ++i)
        results.observations[i].values.push_back(values[output.points.size() + i]);
    }
  }
} // namespace ventcel
