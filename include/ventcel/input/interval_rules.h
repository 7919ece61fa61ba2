#pragma once

#include <ventcel/base/enclosure.h>

#include <string_view>

/// Interval arithmetic for the operators and functions of formulas.
namespace ventcel::input
{
  /// Encloses an operation's result, given its arguments.
  using IntervalRule = Enclosure (*)(const Enclosure *arguments);

  /// `min`, `max` and `sum` have rules for two arguments. Null if there is none.
  IntervalRule interval_rule(std::string_view name, unsigned int n_arguments);
} // namespace ventcel::input
