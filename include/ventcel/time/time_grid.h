#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace ventcel
{
  /// Equal steps from `begin` to `end`. Step n is the interval (time(n), time(n + 1)].
  struct TimeGrid
  {
    double begin = 0;
    double end = 1;
    unsigned int n_steps = 1;

    double step() const { return (end - begin) / n_steps; }

    double time(const unsigned int n) const { return n == n_steps ? end : begin + (end - begin) * n / n_steps; }

    /// The time at a share of step n. Its end is exact.
    double time(const unsigned int n, const double share) const
    {
      return share == 1 ? time(n + 1) : time(n) + share * step();
    }

    /// The number of steps, with its fraction, that lead to `t`. A time within round-off of time(n) gives n.
    double position(const double t) const
    {
      const double steps = std::clamp((t - begin) / step(), 0., double(n_steps));
      return std::abs(steps - std::round(steps)) < 1e-9 ? std::round(steps) : steps;
    }
  };

  /// A stretch of time that all subdomains solve together.
  struct Window
  {
    double begin = 0;
    double end = 1;
    std::vector<unsigned int> steps;    ///< for every subdomain
    std::vector<double> snapshot_times; ///< in it
  };
} // namespace ventcel
