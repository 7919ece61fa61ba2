#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace ventcel::input
{
  /// From `low` to `high`. An infinite range stands for any value, NaN included.
  struct Range
  {
    double low = 0;
    double high = 0;
  };

  /// Bounds on a formula's values over a box, by interval arithmetic. They are never too narrow, and are infinite
  /// where the formula calls a function that has no rule here.
  class FormulaRange
  {
  public:
    /// `expression` has passed all checks, and holds no constant's name.
    explicit FormulaRange(std::string_view expression);

    /// For these ranges of x, y and z.
    Range over(const std::array<Range, 3> &box) const;

  private:
    class Compiler;

    /// Replaces the last `n_arguments` values on a stack by one. Without a rule it pushes a coordinate or a constant.
    struct Operation
    {
      Range (*rule)(const Range *arguments) = nullptr;
      unsigned int n_arguments = 0;
      int axis = -1;
      Range constant = {};
    };

    std::vector<Operation> operations;
  };
} // namespace ventcel::input
