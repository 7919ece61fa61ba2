#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace ventcel
{
  /// What is known of a function on a box without sampling it. Some of its variables are *followed*: a quadrature
  /// rule is to integrate along them.
  struct Enclosure
  {
    /// The swing of a function that jumps, has a kink, or is wilder than that.
    static constexpr double rough = 8;

    /// All values lie between these. An infinite range stands for any value, NaN included.
    double low = -HUGE_VAL;
    double high = HUGE_VAL;

    /// The share of that range which is due to the followed variables.
    double share = 0;

    /// Along them, the function is as far from a polynomial as exp(s) and sin(s) are over a range of this length.
    double swing = 0;

    bool is_known() const { return std::isfinite(low) && std::isfinite(high); }
    double width() const { return high - low; }
    double size() const { return std::max(-low, high); }
    double change() const { return is_known() ? share * width() : share + swing > 0 ? HUGE_VAL : 0; }
  };

  inline Enclosure followed_range(const double low, const double high)
  {
    return {low, high, low < high ? 1. : 0.};
  }

  /// The ranges of x, y, z and t.
  using VariableRanges = std::array<Enclosure, 4>;

  /// Encloses a function on a box, or on a span of time. Several threads may call them at once.
  using BoxBounds = std::function<Enclosure(const VariableRanges &)>;
  using SpanBounds = std::function<Enclosure(double begin, double end)>;
} // namespace ventcel
