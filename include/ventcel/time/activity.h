#pragma once

#include <ventcel/time/smooth_spans.h>

namespace ventcel
{
  /// A time at which data jump, or begin or cease to change.
  struct Jump
  {
    double time = 0;
    double size = 0; ///< over their largest value
  };

  /// When a function of time changes, and how fast, as far as that matters for a relative tolerance.
  class Activity
  {
  public:
    /// From t = 0 to `end`.
    Activity(const SpanBounds &bounds, double end, double relative_tolerance);

    /// Each found to round-off.
    const std::vector<Jump> &jumps() const { return found_jumps; }

    /// The same, but each is measured by the values beside it. A small coefficient may matter as much as a large one.
    std::vector<Jump> jumps_by_own_size() const;

    /// Where it is not smooth: also where only its slope jumps.
    std::vector<Jump> corners() const;

    /// The two ends of each stir, where the calm beside it is much longer.
    std::vector<Jump> wakings() const;

    /// The fewest equal steps that follow it roughly: three in a cycle, and one for each jump.
    unsigned int resolving_steps(double begin, double end) const;

  private:
    /// Over the largest value.
    double relative_change(const TimeSpan &span) const;

    double tolerance;
    std::vector<TimeSpan> spans;
    double largest = 0;
    double integral = 0;
    std::vector<Jump> found_jumps;
  };
} // namespace ventcel
