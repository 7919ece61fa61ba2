#pragma once

#include <functional>

/// Functions of time that jump. Where a stage falls on a jump, the value before it counts.
namespace ventcel
{
  /// Earlier than a positive time by more than the round-off of a step's end, and by less than any step.
  inline double just_before(const double time)
  {
    return time * (1 - 0x1p-48);
  }

  /// f(time), or the limit from before if f jumps there. So `t < 0.3` and `t <= 0.3` both hold on the step that ends at
  /// 0.3, whichever way that is rounded.
  double value_up_to(const std::function<double(double)> &f, double time);

} // namespace ventcel
