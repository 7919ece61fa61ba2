#pragma once

#include <ventcel/base/place_function.h>
#include <ventcel/input/interval_rules.h>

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

    Enclosure over(const VariableRanges &box) const;

  private:
    class Compiler;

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
  };
} // namespace ventcel::input
