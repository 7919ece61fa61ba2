#pragma once

#include <ventcel/base/enclosure.h>

#include <memory>
#include <type_traits>
#include <vector>

namespace ventcel
{
  /// A function of x, y and z. It may throw InputError, and is called from several threads at once.
  struct PlaceFunction
  {
    using Place = std::array<double, 3>;

    PlaceFunction() = default;

    template <typename F,
              typename = std::enable_if_t<std::is_invocable_r_v<double, F, Place> && !std::is_same_v<F, PlaceFunction>>>
    PlaceFunction(F function, BoxBounds its_bounds = {})
      : value(std::move(function))
      , bounds(std::move(its_bounds))
    {
    }

    double operator()(const Place &place) const { return value(place); }

    std::function<double(const Place &)> value;
    BoxBounds bounds; ///< may be empty

    /// For one that is constant in cells, else null: the values that it may take in a box, increasing; none if they
    /// are not known.
    using Levels = std::function<const std::vector<double> &(const VariableRanges &)>;
    std::shared_ptr<const Levels> levels;
  };
} // namespace ventcel
