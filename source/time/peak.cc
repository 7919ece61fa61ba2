#include <ventcel/time/interpolant.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace ventcel
{
  namespace
  {
    constexpr int stencil_reach = 3; ///< of the samples on each side that decide on a peak

    bool has_stencil(const CurveSamples &s, const int top)
    {
      return top >= 2 && top + 2 < int(s.size());
    }

    /// Whether the curve bends down at a sample, and much alike at its neighbours.
    bool is_round(const CurveSamples &s, const int top)
    {
      if (!has_stencil(s, top))
        return false;
      const auto slope = [&](const int i) { return (s[i + 1].value - s[i].value) / (s[i + 1].time() - s[i].time()); };
      const auto bend = [&](const int i) { return (slope(i - 1) - slope(i)) / (s[i + 1].time() - s[i - 1].time()); };
      const auto is_alike = [&](const int i) { return 4 * bend(i) > bend(top) && bend(i) < 4 * bend(top); };
      return is_alike(top - 1) && is_alike(top + 1);
    }

    /// At the edge of a period, from the samples on one `side`, which is -1 or 1. It rises no more than they do.
    Peak one_sided_peak(const CurveSamples &s, const int top, const int side)
    {
      const auto through = [&](const int last) { return Interpolant(s, std::min(top, last), std::max(top, last)); };
      const double edge = side < 0 ? s[top].end : s[top].begin, inner = s[top + side].time();
      Peak peak = through(top + 3 * side).top(std::min(edge, inner), std::max(edge, inner), through(top + 2 * side));

      const auto rise = [&](const int i) { return std::max(s[i].value - s[i + side].value, 0.); };
      const double held = std::clamp(peak.value, s[top].value, s[top].value + std::min(rise(top), rise(top + side)));
      peak.doubt = std::max(peak.doubt, std::abs(peak.value - held));
      peak.value = held;
      return peak;
    }

    Peak round_peak(const CurveSamples &s, const int top)
    {
      const int first = s[top - 1].value > s[top + 1].value ? top - 2 : top - 1;
      Peak peak = Interpolant(s, top - 2, top + 2).top(s[top - 1].time(), s[top + 1].time(), {s, first, first + 3});

      // At the end of a period the curve may have a corner, which shows in the stencils beside this one.
      if (std::any_of(&s[top - 2], &s[top + 2], std::mem_fn(&PeakFinder::Sample::ends_period)))
        for (const int centre : {top - 1, top + 1})
          if (has_stencil(s, centre))
            peak.doubt = std::max(peak.doubt, std::abs(peak.value - Interpolant(s, centre - 2, centre + 2)(peak.time)));
      return peak;
    }

    /// Around a positive sample that is no lower than its neighbours.
    Peak peak_around(const CurveSamples &s, const int top)
    {
      if (is_round(s, top))
        return round_peak(s, top);

      const int n = int(s.size());
      const auto drop = [&](const int i) { return i >= 0 && i < n ? s[top].value - s[i].value : HUGE_VAL; };
      // A corner may lie between this sample and either neighbour, and rise as the curve does outside those two.
      const double unseen = std::max(std::min(drop(top - 1), drop(top + 2)), std::min(drop(top - 2), drop(top + 1)));
      Peak peak = {s[top].value, s[top].time(), std::clamp(unseen, 0., s[top].value) / 2};
      const bool ends = s[top].ends_period && top >= stencil_reach;
      if (ends)
        peak = one_sided_peak(s, top, -1);
      if (s[top].starts_period && top + stencil_reach < n)
        if (const Peak after = one_sided_peak(s, top, 1); !ends || after.value > peak.value)
          peak = after;

      const bool jumps =
        s[top].starts_period && (top < 2 || drop(top - 1) > 4 * std::abs(drop(top - 2) - drop(top - 1)));
      peak.is_at_jump = jumps && s[top].is_mean() && peak.doubt > 1e-6 * peak.value;
      return peak;
    }

    CurveSamples turned_up(CurveSamples samples, const double sign)
    {
      for (PeakFinder::Sample &sample : samples)
        sample.value *= sign;
      return samples;
    }

    void raise(Peak::Height &height, const Peak::Height &other)
    {
      if (other.size > height.size)
        height = other;
    }

    /// Of peaks that differ by round-off, the first counts.
    void examine_top(const CurveSamples &samples, const int i, Peak &best)
    {
      const double sign = samples[i].value < 0 ? -1 : 1, height = sign * samples[i].value;
      const double before = i > 0 ? sign * samples[i - 1].value : 0,
                   after = i + 1 < int(samples.size()) ? sign * samples[i + 1].value : 0;
      const double to_beat = std::abs(best.value) * (1 + 1e-10);
      if (before > height || after > height || 2 * height - std::min(before, after) <= to_beat)
        return;

      const CurveSamples upright = turned_up(samples, sign);
      const Peak peak = peak_around(upright, i);
      const bool is_higher = std::abs(peak.value) > to_beat;
      if (const Peak &lower = is_higher ? best : peak; !lower.is_at_jump)
        raise(best.ceiling, {std::abs(lower.value) + lower.doubt, lower.time});
      if (is_higher)
      {
        best.value = sign * peak.value;
        best.time = peak.time;
        best.doubt = peak.doubt;
        best.is_at_jump = peak.is_at_jump;
      }
      const double if_smooth = has_stencil(upright, i) ? round_peak(upright, i).value : 0;
      best.if_smooth = std::max({best.if_smooth, if_smooth, std::abs(best.value)});
    }

    /// The step `first` of a period, against what the steps before and after it lead one to expect.
    void examine_first_step(const CurveSamples &s, const int first, Peak &best)
    {
      const int last = std::min(first + stencil_reach, int(s.size()) - 1);
      const bool is_of_means = s[first].is_mean();
      const double begin = is_of_means ? s[first].begin : s[first - 1].end, step = s[first].end - begin;
      const double time = begin + step / 10;

      // Where the curve before the step ends, and how far it would go on rising.
      double edge = is_of_means ? 0 : s[first - 1].value, rise = 0;
      if (first >= 2)
      {
        const double slope = (s[first - 1].value - s[first - 2].value) / (s[first - 1].time() - s[first - 2].time());
        edge = is_of_means && first >= 3 ? std::min(Interpolant(s, first - 3, first - 1)(begin),
                                                    s[first - 1].value + slope * (begin - s[first - 1].time()))
                                         : s[first - 1].value;
        rise = std::max(slope, 0.) * step;
      }

      // On a smooth curve, what the later steps miss of this one is less than their own bend.
      const auto foretold = [&](const int until)
      {
        if (until <= first)
          return 0.;
        const Interpolant later(s, first + 1, until);
        return is_of_means ? later.mean(begin, s[first].end) : later(s[first].end);
      };
      const double value = s[first].value, expected = foretold(last), excess = value - expected;
      const bool stands_out = value > 0 && std::abs(excess) > 2 * std::abs(expected - foretold(last - 1));
      if (stands_out && value >= edge)
        raise(best.trace, {is_of_means ? excess : std::abs(excess), time, true});

      // A value cannot jump, so the later steps lead back to where it has turned. A rate's excess tells for how much
      // of the step it can have stayed above them.
      if (!is_of_means)
        raise(best.ceiling, {edge + std::min(rise, std::abs(Interpolant(s, first, last)(begin) - edge)), time, true});
      else if (edge > value && excess > 0)
        raise(best.ceiling, {edge + rise * excess / (edge - expected), time, true});
      if (constexpr double spike_over_excess = 10; is_of_means && stands_out)
        raise(best.spike, {std::max(value, expected) + spike_over_excess * std::abs(excess), time, true});
    }

    void examine(const CurveSamples &samples, const int i, Peak &best)
    {
      examine_top(samples, i, best);
      if (samples[i].is_mean() ? samples[i].starts_period : i > 0 && samples[i - 1].ends_period)
        for (const double sign : {1, -1})
          examine_first_step(turned_up(samples, sign), i, best);
    }

    /// Whether the last sample only lies on the way to the next, inside a longer step.
    bool is_interpolated(const CurveSamples &samples, const PeakFinder::Sample &next, const double sum)
    {
      if (samples.empty() || samples.back().ends_all_steps)
        return false;
      const PeakFinder::Sample &last = samples.back();
      if (next.is_mean())
        return std::abs(next.value - last.value) <=
               1e-9 * std::abs(last.value) + 1e-14 * std::abs(sum) / (next.end - next.begin);
      const PeakFinder::Sample &before = samples[samples.size() - 2];
      const double share = (last.end - before.end) / (next.end - before.end);
      return std::abs((1 - share) * before.value + share * next.value - last.value) <= 1e-12 * std::abs(last.value);
    }
  } // namespace

  void PeakFinder::add(const double time, const double value, const bool ends_all_steps, const bool ends_period)
  {
    Sample next = {time, time, value, time == 0 || ends_period, ends_period, time == 0 || ends_all_steps};
    if (is_rate)
    {
      if (time == 0)
        return;
      next.begin = latest.empty() ? 0 : latest.back().end;
      next.value = (value - last_sum) / (time - next.begin);
      next.starts_period = latest.empty() || latest.back().ends_period;
      passed += std::abs(value - last_sum);
      last_sum = value;
    }

    if (is_interpolated(latest, next, value))
    {
      if (is_rate)
      {
        next.begin = latest.back().begin;
        next.starts_period = latest.back().starts_period;
      }
      latest.back() = next;
      return;
    }

    if (int(latest.size()) > stencil_reach)
      examine(latest, int(latest.size()) - 1 - stencil_reach, best);
    if (latest.size() == 2 * stencil_reach + 1)
      latest.erase(latest.begin());
    latest.push_back(next);
  }

  Peak PeakFinder::peak() const
  {
    Peak found = best;
    for (int i = std::max(int(latest.size()) - 1 - stencil_reach, 0); i < int(latest.size()); ++i)
      examine(latest, i, found);
    return found;
  }
} // namespace ventcel
