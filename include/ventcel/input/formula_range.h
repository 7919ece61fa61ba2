#pragma once

#include <ventcel/base/place_function.h>
#include <ventcel/input/interval_rules.h>

#include <memory>
#include <string_view>
#include <vector>

namespace ventcel::input
{
  /// Encloses a formula on a box, by interval arithmetic. The range is never too narrow.
  class FormulaRange
  {
  public:
    /// `expression` has passed all checks, and holds no constant's name. It calls these data by their numbers.
    FormulaRange(std::string_view expression, const std::vector<PlaceFunction> &data);

    Enclosure over(const VariableRanges &box) const { return over(box, nullptr, {}); }

    /// Whether it is surely zero. This also sees that a box with the zones 1 and 3 has no zone 2.
    bool is_zero_in(const VariableRanges &box) const;

  private:
    class Compiler;
    using Levels = PlaceFunction::Levels;

    /// With a given range for the data that have these levels.
    Enclosure over(const VariableRanges &box, const Levels *of_data, const Enclosure &given) const;

    /// Whether it is zero for each of these levels of those data.
    bool is_zero_for(const VariableRanges &box, const Levels *of_data, const double *first, const double *last) const;

    /// Replaces the last `n_arguments` values on a stack by one. Without a rule it pushes an input or a constant.
    struct Operation
    {
      IntervalRule rule = nullptr;
      unsigned int n_arguments = 0;
      int input = -1; ///< x, y, z, t, and then the data
      Enclosure constant = {};
    };

    std::vector<Operation> operations;
    std::vector<BoxBounds> data_bounds;
    std::vector<std::shared_ptr<const Levels>> data_levels;
  };
} // namespace ventcel::input
