#pragma once

#include <ventcel/measure/tally.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/time/time_error.h>

/// The curves whose peaks a run reports: c at each observation, and then the rate through each boundary, well, package
/// and pair of materials.
namespace ventcel
{
  struct PeakCurve
  {
    std::string name; ///< "Observation well", "Boundary river", "Transfer sand -> clay"
    unsigned int column = 0;
    bool may_be_infinite = true; ///< as diffusion is across a jump of c, or where the data have a pole
  };

  template <int dim>
  std::vector<PeakCurve> peak_curves(const Problem<dim> &problem, const Settings &settings, const Columns &columns);

  /// Follows those curves through a pass.
  struct PeakWatch
  {
    /// For each species and curve. There are none in a run from a checkpoint that holds no peaks.
    std::vector<std::vector<PeakFinder>> finders{};

    static PeakWatch of(const std::vector<PeakCurve> &curves, const Columns &columns);

    /// Takes a species' rows of one window, and hands them on. The references must outlive the result.
    RowSink following(std::size_t species, const std::vector<PeakCurve> &curves, const Window &window, bool ends_period,
                      RowSink next);

    /// The tally's concentrations and the Turnover's mass say what is negligible. No concentration leaves the
    /// `bounds`, unless they are empty.
    std::vector<ComparedPeak> peaks(std::size_t species, const std::vector<PeakCurve> &curves, const Tally &tally,
                                    double turnover, const ValueRange &bounds) const;
  };

  std::vector<PeakResult> peak_results(const std::vector<PeakCurve> &curves, const std::vector<ComparedPeak> &peaks);
} // namespace ventcel
