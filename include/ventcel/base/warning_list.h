#pragma once

#include <string>
#include <vector>

namespace ventcel
{
  /// Adds a warning with an addition, unless the list has one of its kind: the same one, or with an addition, one that
  /// agrees up to the first figure.
  void warn_once(std::vector<std::string> &warnings, const std::string &warning, const std::string &addition = "");

  /// The addition to a message about one species of several.
  std::string about_species(const std::string &name);
} // namespace ventcel
