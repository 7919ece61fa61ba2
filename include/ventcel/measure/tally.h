#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/mending.h>
#include <ventcel/model/results.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/turnover.h>
#include <ventcel/schwarz/window_solver.h>

#include <cmath>
#include <cstdint>

namespace ventcel
{
  /// An interface that gave cause for doubt in a window.
  struct Suspect
  {
    std::uint64_t window = 0;                  ///< counted from 1; 0 if there is none
    std::array<std::uint32_t, 2> subdomains{}; ///< as the user gave them
    double size = 0;
  };

  /// What decides whether a run can be trusted.
  struct Evidence
  {

    double interface_energy = 0; ///< what all interfaces have made so far
    double interface_mass = 0;

    Suspect unconverged; ///< the first, with the iterations that it might have needed
    Suspect growth;      ///< the first, with the interfaces' energy over that of the data
    Suspect defect;      ///< the largest, with its mass

    std::optional<ReactionFailure> reaction{}; ///< the first; no checkpoint keeps it
  };

  /// Takes a time and the measurements then, with sums from t = 0.
  using RowSink = std::function<void(double time, const std::vector<double> &row)>;

  /// What a run has gathered over the windows that it has finished.
  struct Tally
  {
    std::uint64_t n_windows = 0;
    bool converged = true;
    std::uint32_t iterations = 0;
    double minimum = HUGE_VAL;
    double maximum = -HUGE_VAL;
    double initial_mass = 0;
    double largest_mass = 0;
    std::vector<double> last_row;                  ///< of measurements, by Columns
    std::vector<std::vector<double>> point_values; ///< for each output time so far

    Evidence evidence{};
    std::vector<std::vector<InterfaceResult>> interfaces{}; ///< for each period that has begun
    Mending mending{};                                      ///< the most at any time that has been shown
    double least_mass = 0;

    double cell_steps = 0;        ///< cells times steps
    double solved_cell_steps = 0; ///< the same, once for each round

    /// A window is added by these two, in this order.
    void add_iteration(const WindowResult &result, std::size_t species, const Window &window,
                       const Decomposition &decomposition);

    /// `on_row` gets each time of the window's finest grid.
    void add_measures(const WindowMeasures &measures, const Window &window, const Columns &columns,
                      const RowSink &on_row);

    /// A run from a checkpoint of format 1 goes on without the transfers.
    bool fits(const Columns &columns) const
    {
      return last_row.size() == columns.size() || last_row.size() == columns.first_transfer();
    }
  };
} // namespace ventcel
