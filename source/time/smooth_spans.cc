#include <ventcel/time/smooth_spans.h>

#include <numeric>
#include <queue>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int most_halvings = 50'000;

    /// Relative to the time. Interval arithmetic cannot tell closer times apart.
    constexpr double shortest_span = 1e-13;

    double size_times_length(const TimeSpan &span)
    {
      return span.is_smooth() && span.values.is_known() ? span.values.size() * span.length() : 0;
    }

    /// Halving leaves ever shorter spans on both sides of a jump.
    std::vector<TimeSpan> merged_spans(const SpanBounds &bounds, const std::vector<TimeSpan> &spans)
    {
      std::vector<TimeSpan> merged;
      for (const TimeSpan &span : spans)
      {
        if (!merged.empty() && merged.back().is_smooth() && span.is_smooth())
          if (const TimeSpan both = {merged.back().begin, span.end, bounds(merged.back().begin, span.end)};
              both.is_smooth())
          {
            merged.back() = both;
            continue;
          }
        merged.push_back(span);
      }
      return merged;
    }

    /// Gauss and Legendre's on (0, 1). Two points err by swing^4 / 4320.
    const std::vector<TimeNode> &gauss_rule(const TimeSpan &span)
    {
      static const std::vector<TimeNode> one = {{0.5, 1}},
                                         two = {{0.21132486540518713, 0.5}, {0.7886751345948129, 0.5}},
                                         five = {{0.046910077030668004, 0.11846344252809454},
                                                 {0.23076534494715845, 0.23931433524968324},
                                                 {0.5, 0.28444444444444444},
                                                 {0.7692346550528415, 0.23931433524968324},
                                                 {0.953089922969332, 0.11846344252809454}};
      return span.values.share + span.values.swing == 0     ? one
             : span.values.swing < 0.1 || !span.is_smooth() ? two
                                                            : five;
    }

    std::pair<double, double> without_ends(const double begin, const double end)
    {
      const double most = 1e-3 * (end - begin);
      return {begin + std::min(std::max(1e-11 * begin, 1e-30 * end), most), end - std::min(1e-11 * end, most)};
    }
  } // namespace

  TimeSpan enclosed_span(const SpanBounds &bounds, const double begin, const double end)
  {
    const auto [first, last] = without_ends(begin, end);
    return {begin, end, bounds(first, last)};
  }

  std::vector<TimeSpan> smooth_spans(const SpanBounds &bounds, const TimeSpan &whole, const double accuracy)
  {
    if (whole.is_smooth())
      return {whole};

    const auto is_less_urgent = [](const TimeSpan &a, const TimeSpan &b)
    { return std::pair(a.doubt(), a.length()) < std::pair(b.doubt(), b.length()); };
    std::priority_queue<TimeSpan, std::vector<TimeSpan>, decltype(is_less_urgent)> open(is_less_urgent);
    std::vector<TimeSpan> done;
    double integral = 0;
    const auto add = [&](const TimeSpan &span)
    {
      integral += size_times_length(span);
      span.is_smooth() || span.length() <= shortest_span *span.end ? done.push_back(span) : open.push(span);
    };

    const auto [first, last] = without_ends(whole.begin, whole.end);
    add({first, last, whole.values});
    for (unsigned int n = 0; n < most_halvings && !open.empty() && open.top().doubt() > accuracy * integral; ++n)
    {
      const TimeSpan span = open.top();
      open.pop();
      const double middle = (span.begin + span.end) / 2;
      add({span.begin, middle, bounds(span.begin, middle)});
      add({middle, span.end, bounds(middle, span.end)});
    }
    for (; !open.empty(); open.pop())
      done.push_back(open.top());

    std::sort(done.begin(), done.end(), [](const TimeSpan &a, const TimeSpan &b) { return a.begin < b.begin; });
    done = merged_spans(bounds, done);
    done.front().begin = whole.begin;
    done.back().end = whole.end;
    return done;
  }

  double integral_of_size(const std::vector<TimeSpan> &spans)
  {
    return std::accumulate(spans.begin(), spans.end(), 0.,
                           [](const double sum, const TimeSpan &span) { return sum + size_times_length(span); });
  }

  std::vector<TimeNode> mean_rule(const std::vector<TimeSpan> &spans)
  {
    const double length = spans.back().end - spans.front().begin;
    std::vector<TimeNode> nodes;
    for (const TimeSpan &span : spans)
      for (const auto &[share, weight] : gauss_rule(span))
        nodes.push_back({span.begin + share * span.length(), weight * (span.length() / length)});
    return nodes;
  }

  SpanBounds sampled_bounds(std::function<double(double)> function)
  {
    return [f = std::move(function)](const double begin, const double end)
    {
      constexpr unsigned int n = 16;
      std::array<double, n + 1> values{};
      for (unsigned int k = 0; k <= n; ++k)
        if (values[k] = f(begin + (end - begin) * k / n); !std::isfinite(values[k]))
          return Enclosure{-HUGE_VAL, HUGE_VAL, 1, 0.5};
      Enclosure result = followed_range(*std::min_element(values.begin(), values.end()),
                                        *std::max_element(values.begin(), values.end()));

      // The third differences of exp(s) are (swing / n)^3 of its size.
      for (unsigned int k = 3; k <= n && result.size() > 0; ++k)
      {
        const double third = values[k] - 3 * values[k - 1] + 3 * values[k - 2] - values[k - 3];
        result.swing =
          std::max(result.swing, std::min(Enclosure::rough, n * std::cbrt(std::abs(third) / result.size())));
      }
      return result;
    };
  }

  SpanBounds product_bounds(SpanBounds first, SpanBounds second)
  {
    return [first = std::move(first), second = std::move(second)](const double begin, const double end)
    {
      const Enclosure a = first(begin, end), b = second(begin, end);
      if (a.size() == 0 || b.size() == 0)
        return Enclosure{0, 0};
      Enclosure product = {-HUGE_VAL, HUGE_VAL, std::max(a.share, b.share), std::max(a.swing, b.swing)};
      if (a.is_known() && b.is_known())
        std::tie(product.low, product.high) =
          std::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
      return product;
    };
  }
} // namespace ventcel
