#pragma once

#include <ventcel/measure/tally.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/species_solver.h>

namespace ventcel
{
  /// Takes a time and the measurements then, with sums from t = 0.
  using RowSink = std::function<void(double time, const std::vector<double> &row)>;

  /// Adds what the solver has measured in the window that it has just finished. `on_row` gets each time of the
  /// window's finest grid.
  void add_measurements(Tally &tally, const SpeciesSolver &solver, const Window &window, const Columns &columns,
                        const RowSink &on_row);

  /// For an element whose values are reported within these bounds.
  void add_mending(Results &results, const Tally &tally, const ValueRange &bounds);

  /// The parts of the results that come from a whole run's tally.
  void copy_tally(const Tally &tally, const Columns &columns, const Timetable &timetable, const OutputSettings &output,
                  Results &results);
} // namespace ventcel
