#include <ventcel/time/schedule.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Without those within round-off of the span's ends.
    std::vector<double> times_inside(const double begin, const double end, const std::vector<double> &times)
    {
      const double margin = 1e-9 * end;
      const auto first = std::upper_bound(times.begin(), times.end(), begin + margin);
      return {first, std::lower_bound(first, times.end(), end - margin)};
    }
  } // namespace

  std::size_t Schedule::period_at(const double time) const
  {
    return std::upper_bound(ends.begin(), ends.end() - 1, time) - ends.begin();
  }

  bool has_short_windows(const std::vector<unsigned int> &steps, const unsigned int n_windows)
  {
    constexpr unsigned int most_coarse_steps = 4;
    return steps.size() > 1 && *std::min_element(steps.begin(), steps.end()) / n_windows <= most_coarse_steps;
  }

  unsigned int automatic_windows(const std::vector<unsigned int> &steps)
  {
    unsigned int meetings = 0;
    for (const unsigned int n : steps)
      meetings = std::gcd(meetings, n);
    if (steps.size() > 1)
      return has_short_windows(steps, meetings) ? meetings : 1;

    // The end of a window costs about half a solve.
    constexpr unsigned int fewest_steps = 32;
    unsigned int windows = std::max(meetings / fewest_steps, 1U);
    while (meetings % windows != 0)
      --windows;
    return windows;
  }

  unsigned int aligning_steps(const double begin, const double end, const std::vector<double> &output_times)
  {
    constexpr unsigned int most_steps = 64, few_times = 6;
    const std::vector<double> inside = times_inside(begin, end, output_times);
    for (unsigned int n = 1; n <= most_steps; ++n)
    {
      const auto is_met = [&](const double time)
      { return std::abs(std::remainder(n * (time - begin) / (end - begin), 1.)) < 1e-10; };
      if (std::all_of(inside.begin(), inside.end(), is_met))
        return n;
    }
    return inside.size() > few_times ? 1 : 0;
  }

  bool can_meet(const double begin, const double end, const std::vector<double> &output_times)
  {
    return aligning_steps(begin, end, output_times) > 1 || times_inside(begin, end, output_times).empty();
  }

  std::vector<Piece> cut_into_pieces(const std::vector<double> &breaks, const std::vector<double> &output_times)
  {
    std::vector<Piece> pieces;
    double begin = 0;
    for (const double next_break : breaks)
      for (const double last_break = begin; begin < next_break;)
      {
        std::vector<double> ends = times_inside(begin, next_break, output_times);
        ends.push_back(next_break);
        const double reach = last_break + 4.001 * (ends.front() - last_break);
        double end = *std::prev(std::upper_bound(ends.begin(), ends.end(), reach));
        if (aligning_steps(begin, end, output_times) == 0)
          end = ends.front();
        pieces.push_back({begin, end, begin == last_break});
        begin = end;
      }
    return pieces;
  }
} // namespace ventcel
