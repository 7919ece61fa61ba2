#pragma once

#include <algorithm>
#include <cmath>

namespace ventcel
{
  /// The least and the largest of some numbers. It starts empty, and passes over NaN.
  struct ValueRange
  {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    bool is_empty() const { return low > high; }
    void include(const double value) { include({value, value}); }
    void include(const ValueRange &other)
    {
      low = std::min(low, other.low);
      high = std::max(high, other.high);
    }
    /// These rates of a source remove the bound on their side.
    void include_source(const ValueRange &rates)
    {
      include({rates.low < 0 ? -HUGE_VAL : HUGE_VAL, rates.high > 0 ? HUGE_VAL : -HUGE_VAL});
    }
    ValueRange times(const double factor) const
    {
      return is_empty()   ? *this
             : factor < 0 ? ValueRange{factor * high, factor * low}
                          : ValueRange{factor * low, factor * high};
    }
    double clip(const double value) const { return is_empty() ? value : std::clamp(value, low, high); }
  };
} // namespace ventcel
