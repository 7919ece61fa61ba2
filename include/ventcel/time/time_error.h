#pragma once

#include <ventcel/time/peak.h>

#include <cstddef>
#include <vector>

/// The error of the time steps, from two passes whose steps differ by one factor.
namespace ventcel
{
  /// Of one species in one pass. Beyond that, only some cells are compared.
  constexpr double most_compared_values = 8e6;

  /// Where and when the passes are compared.
  struct SamplePlan
  {
    std::vector<double> times;   ///< increasing
    std::vector<bool> is_output; ///< for each time; only these count for the tolerance
    std::vector<double> volumes; ///< of each cell that is compared
    std::vector<unsigned int> subdomain_of_cell;
    std::vector<unsigned int> subdomain_of_point;
    unsigned int n_subdomains = 1;
  };

  struct ComparedPeak
  {
    Peak peak;
    bool is_rate = false;
    double share = 0; ///< c over the largest concentration, or all that has passed over the largest mass
  };

  /// What a pass has shown of one species.
  struct Samples
  {
    std::vector<std::vector<double>> fields; ///< for each time and cell
    std::vector<std::vector<double>> points; ///< for each time and point
    std::vector<double> point_peaks;         ///< over all steps
    double largest = 0;                      ///< |c|, over all cells and steps
    std::vector<ComparedPeak> peaks{};       ///< once the pass has ended; first those of the last points
  };

  /// Relative differences, at one time and for each subdomain.
  struct Differences
  {
    std::vector<double> field;  ///< in L2, over the field's largest norm
    std::vector<double> points; ///< the largest, each over its own peak
    bool is_zero = true;        ///< the solution itself is

    double time = 0;
    bool counts = false;     ///< for the tolerance
    bool is_of_peak = false; ///< then `points` has its difference, and `field` only tells the proportions
    double hidden = 0;       ///< how much higher that peak may be inside the first step of a period
    bool is_guess = false;   ///< see Peak::spike

    /// Of the whole field, or of any point.
    double largest() const;
  };

  /// The least peak of a point that counts, over the largest concentration; at most 1.
  double faintest_point(const std::vector<Samples> &species);

  /// For each time, the largest over the species. A point is passed over if its peak is negligible. Each other one
  /// counts against its own peak, or against `least_peak` times the largest concentration if that is more.
  std::vector<Differences> compare(const SamplePlan &plan, const std::vector<Samples> &coarse,
                                   const std::vector<Samples> &fine, double least_peak = 0);

  /// Adds the peaks that are not negligible to what compare() has given. A faint one counts as if it had the share
  /// `least_peak`, or for a rate `least_rate`. A peak's doubt counts `doubt_weight` times. One at a jump does not
  /// count.
  void compare_peaks(const SamplePlan &plan, const std::vector<Samples> &coarse, const std::vector<Samples> &fine,
                     double least_peak, double least_rate, double doubt_weight, std::vector<Differences> &list);

  /// The largest of those that count.
  double counted_difference(const std::vector<Differences> &list);

  /// The `least_peak` with which a faint point may have a negligible error.
  double least_peak_for(double tolerance);
} // namespace ventcel
