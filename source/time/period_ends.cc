#include <ventcel/base/text.h>
#include <ventcel/time/period_ends.h>

namespace ventcel
{
  namespace
  {
    constexpr double same_time = 1e-11;
  }

  bool add_end(std::set<double> &ends, const double time)
  {
    const auto next = ends.lower_bound(time * (1 - same_time));
    return time > 0 && next != ends.end() && *next > time * (1 + same_time) && ends.insert(time).second;
  }

  std::string ends_setting(const std::set<double> &ends)
  {
    if (ends.size() > 200)
      return "Time/End to the " + std::to_string(ends.size()) + " ends that this needs";
    std::string list;
    for (const double end : ends)
      list += (list.empty() ? "" : ", ") + exact_text(end);
    return "Time/End = " + list;
  }

  /// Halves each span until its bounds decide, from early to late.
  std::optional<std::vector<double>> inner_switches(const TimeFactor &condition, const std::vector<double> &ends)
  {
    const SpanBounds bounds = condition.bounds();
    std::size_t halvings_left = 1'000'000;
    std::vector<double> switches;
    for (std::size_t period = 0; period < ends.size(); ++period)
    {
      const double first = period == 0 ? 1e-20 * ends[0] : ends[period - 1] * (1 + same_time);
      std::optional<bool> held_before;
      for (std::vector spans = {std::pair(first, ends[period] * (1 - same_time))}; !spans.empty();)
      {
        const auto [begin, end] = spans.back();
        spans.pop_back();
        const Enclosure values = bounds(begin, end);
        if (const bool holds = values.low > 0 || values.high < 0; holds || values.size() == 0)
        {
          if (held_before == !holds)
            switches.push_back(std::stod(rounded_text(begin, 12)));
          held_before = holds;
        }
        else if (halvings_left-- == 0)
          return {};
        else if (end - begin > 1e-14 * end)
          spans.insert(spans.end(), {{(begin + end) / 2, end}, {begin, (begin + end) / 2}});
      }
    }
    return switches;
  }
} // namespace ventcel
