#pragma once

#include <ventcel/time/time_grid.h>

#include <functional>
#include <optional>

/// Functions of time that jump. A step takes their value at its end, so a jump is resolved only between two steps.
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

  /// The time of the first of find_jumps() that lies inside a step.
  std::optional<double> jump_inside_a_step(const std::function<double(double)> &f, const TimeGrid &grid);
} // namespace ventcel
