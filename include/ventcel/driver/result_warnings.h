#pragma once

#include <ventcel/model/results.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// What the user should know about a finished run before trusting it.
  std::vector<std::string> result_warnings(const Results &results, bool has_data, bool has_negative_data,
                                           const Settings &settings);

  /// Adds a warning with an addition, unless the list has one of its kind: the same one, or with an addition, one that
  /// agrees up to the first figure.
  void warn_once(std::vector<std::string> &warnings, const std::string &warning, const std::string &addition);
} // namespace ventcel
