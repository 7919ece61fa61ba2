#pragma once

#include <ventcel/data/samples.h>

/// What the Enclosure of data is made from.
namespace ventcel::data
{
  inline bool follows_place(const VariableRanges &box)
  {
    return box[0].share + box[1].share + box[2].share > 0;
  }

  inline std::array<Place, 2> corners_of(const VariableRanges &box)
  {
    return {{{box[0].low, box[1].low, box[2].low}, {box[0].high, box[1].high, box[2].high}}};
  }

  /// Of some values. It passes over those that are missing.
  class SampleRange
  {
  public:
    explicit SampleRange(const std::vector<double> &values = {})
    {
      for (const double value : values)
        include(value);
    }

    void include(const double value)
    {
      low = std::min(low, value);
      high = std::max(high, value);
    }

    Enclosure unfollowed() const { return low <= high ? Enclosure{low, high} : Enclosure(); }

    Enclosure with_swing(const double swing) const
    {
      return low < high ? Enclosure{low, high, 1, std::min(swing, Enclosure::rough)} : unfollowed();
    }

    /// For a box that holds only the samples `inside` of all these. It is fine enough once they agree.
    Enclosure around(const SampleRange &inside) const
    {
      return inside.low < inside.high
               ? Enclosure{low, high, (inside.high - inside.low) / (high - low), Enclosure::rough}
               : unfollowed();
    }

  private:
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
  };
} // namespace ventcel::data
