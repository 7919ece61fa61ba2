#pragma once

#include <ventcel/time/time_factor.h>

#include <optional>
#include <set>
#include <string>

/// The ends of periods, as data that jump need them. Times that differ by round-off only are the same.
namespace ventcel
{
  /// Makes a time an end if it lies inside a period, and says whether it did.
  bool add_end(std::set<double> &ends, double time);

  /// Advice for a message: "Time/End = 1, 2", or for many, how many.
  std::string ends_setting(const std::set<double> &ends);

  /// The times inside the periods at which a condition becomes zero or ceases to be. Empty if they are too many to
  /// find.
  std::optional<std::vector<double>> inner_switches(const TimeFactor &condition, const std::vector<double> &ends);
} // namespace ventcel
