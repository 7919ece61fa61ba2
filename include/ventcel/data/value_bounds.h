#pragma once

#include <ventcel/base/value_range.h>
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

  inline ValueRange range_of(const std::vector<double> &values)
  {
    ValueRange range;
    for (const double value : values)
      range.include(value);
    return range;
  }

  inline Enclosure unfollowed(const ValueRange &range)
  {
    return range.is_empty() ? Enclosure() : Enclosure{range.low, range.high};
  }

  inline Enclosure with_swing(const ValueRange &range, const double swing)
  {
    return range.low < range.high ? Enclosure{range.low, range.high, 1, std::min(swing, Enclosure::rough)}
                                  : unfollowed(range);
  }

  /// For a box that holds only the samples `inside` of `all`. It is fine enough once they agree.
  inline Enclosure around(const ValueRange &all, const ValueRange &inside)
  {
    return inside.low < inside.high
             ? Enclosure{all.low, all.high, (inside.high - inside.low) / (all.high - all.low), Enclosure::rough}
             : unfollowed(all);
  }
} // namespace ventcel::data
