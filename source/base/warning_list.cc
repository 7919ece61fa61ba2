#include <ventcel/base/warning_list.h>

#include <algorithm>

namespace ventcel
{
  void warn_once(std::vector<std::string> &warnings, const std::string &warning, const std::string &addition)
  {
    const std::string words = addition.empty() ? warning : warning.substr(0, warning.find_first_of("0123456789"));
    const auto is_alike = [&](const std::string &other) { return other.rfind(words, 0) == 0; };
    if (std::none_of(warnings.begin(), warnings.end(), is_alike))
      warnings.push_back(warning + addition);
  }

  std::string about_species(const std::string &name)
  {
    return " This is for Species " + name + ".";
  }
} // namespace ventcel
