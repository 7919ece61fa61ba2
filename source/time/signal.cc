#include <ventcel/base/text.h>
#include <ventcel/time/signal.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace ventcel
{
  namespace
  {
    using Values = std::vector<double>;
    constexpr unsigned int n_intervals = 4096;

    /// The largest |b - a|, or with a third, |b - (a + share (c - a))|.
    double distance(const Values &a, const Values &b, const Values &c, const double share)
    {
      double largest = 0;
      for (std::size_t i = 0; i < a.size(); ++i)
        largest = std::max(largest, std::abs(b[i] - a[i] - share * (c[i] - a[i])));
      return largest;
    }

    double distance(const Values &a, const Values &b)
    {
      return distance(a, b, a, 0);
    }

    /// The signal at nearly equal distances, from just after the beginning to just before the end.
    struct Trace
    {
      Trace(const Signal &signal, const double first, const double last)
        : begin(first + 1e-7 * (last - first))
        , length((1 - 2e-7) * (last - first))
      {
        for (unsigned int k = 0; k <= n_intervals; ++k)
          for (const double value : values.emplace_back(signal(time(k))))
            largest = std::max(largest, std::abs(value));
      }

      /// Uneven, so that a periodic signal cannot look constant.
      double time(const unsigned int k) const
      {
        constexpr double golden_ratio = 0.6180339887498949;
        const double shift = k < n_intervals ? 0.75 * std::remainder(golden_ratio * k * k, 1.) : 0;
        return begin + length * (k + shift) / n_intervals;
      }

      /// How far it is from the straight lines between the ends of so many steps: at most, and summed over the samples.
      std::pair<double, double> departure(const unsigned int steps) const
      {
        const unsigned int stride = n_intervals / steps;
        double most = 0, sum = 0;
        for (unsigned int k = 0; k < n_intervals; ++k)
        {
          const unsigned int first = k - k % stride;
          const double share = (time(k) - time(first)) / (time(first + stride) - time(first));
          const double here = distance(values[first], values[k], values[first + stride], share);
          most = std::max(most, here);
          sum += here;
        }
        return {most, sum};
      }

      double begin;
      double length;
      std::vector<Values> values;
      double largest = 0;
    };
  } // namespace

  std::vector<Jump> find_jumps(const Signal &signal, const double begin, const double end, const double least_size)
  {
    const Trace trace(signal, begin, end);
    const double noticeable = least_size * trace.largest;
    std::vector<Jump> jumps;
    for (unsigned int k = 0; k < n_intervals; ++k)
    {
      // Halving keeps a jump, and shrinks any other change.
      double early = trace.time(k), late = trace.time(k + 1);
      Values before = trace.values[k], after = trace.values[k + 1];
      while (distance(before, after) > noticeable && late - early > 1e-14 * late)
      {
        const double middle = (early + late) / 2;
        const Values values = signal(middle);
        const bool is_later = distance(values, after) > distance(before, values);
        (is_later ? early : late) = middle;
        (is_later ? before : after) = values;
      }
      if (distance(before, after) > noticeable)
        jumps.push_back({std::stod(rounded_text(early, 13)), distance(before, after) / trace.largest});
    }
    return jumps;
  }

  double middle_from_mean(const Signal &signal, const double begin, const double end)
  {
    const Trace trace(signal, begin, end);
    const Values middle = signal((begin + end) / 2);
    Values means(middle.size());
    double size = 0;
    for (const Values &values : trace.values)
    {
      size += distance(values, Values(values.size())) / double(trace.values.size());
      for (std::size_t i = 0; i < means.size(); ++i)
        means[i] += values[i] / double(trace.values.size());
    }
    return size > 0 ? distance(middle, means) / size : 0;
  }

  unsigned int resolving_steps(const Signal &signal, const double begin, const double end, const double tolerance)
  {
    const Trace trace(signal, begin, end);
    double negligible = 0;
    for (const Values &values : trace.values)
      negligible += 0.3 * tolerance * distance(values, Values(values.size()));

    // With four times the steps, the sum falls by 16 where the signal is resolved, and by 4 or more at a kink.
    const auto follows = [&](const unsigned int steps)
    {
      const auto [most, sum] = trace.departure(steps);
      return most <= 0.25 * trace.largest &&
             (sum <= negligible || trace.departure(std::min(4 * steps, n_intervals)).second <= sum / 3);
    };
    unsigned int steps = n_intervals;
    while (steps > 1 && follows(steps / 2))
      steps /= 2;
    return steps;
  }
} // namespace ventcel
