#pragma once

#include <functional>
#include <vector>

/// Looks at data that are formulas in time, so that a search for steps starts from a pass that sees them.
namespace ventcel
{
  /// Some values of the data at a time.
  using Signal = std::function<std::vector<double>(double time)>;

  /// A time at which data jump.
  struct Jump
  {
    double time = 0;
    double size = 0; ///< over their largest value
  };

  /// The jumps above `least_size` that a few thousand samples show, each found to round-off.
  std::vector<Jump> find_jumps(const Signal &signal, double begin, double end, double least_size = 0.01);

  /// How far the values in the middle are from their means, over the largest mean of a magnitude.
  double middle_from_mean(const Signal &signal, double begin, double end);

  /// The fewest equal steps, as a power of two, between which a straight line follows the signal roughly, and
  /// from which on it comes steadily closer. Then no bump or ripple that matters for the tolerance hides between them.
  unsigned int resolving_steps(const Signal &signal, double begin, double end, double tolerance);
} // namespace ventcel
