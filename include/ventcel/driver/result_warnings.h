#pragma once

#include <ventcel/model/results.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// What the user should know about a finished run before trusting it.
  std::vector<std::string> result_warnings(const Results &results, bool has_data, bool has_negative_data,
                                           const Settings &settings);
} // namespace ventcel
