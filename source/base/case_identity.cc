#include <ventcel/base/case_identity.h>
#include <ventcel/base/input_error.h>

#include <array>
#include <map>

namespace ventcel
{
  void require_same_case(const CaseIdentity &earlier, const CaseIdentity &present, const std::string &place)
  {
    std::map<std::string, std::array<std::string, 2>> values;
    for (const auto &[key, value] : earlier)
      values[key][0] = value;
    for (const auto &[key, value] : present)
      values[key][1] = value;

    const auto shown = [](const std::string &value) { return value.empty() ? "not set" : '"' + value + '"'; };
    std::string differences;
    for (const auto &[key, pair] : values)
      if (pair[0] != pair[1])
        differences += "\n  " + key + " was " + shown(pair[0]) + " and is now " + shown(pair[1]);
    if (!differences.empty())
      throw InputError(place + ": cannot resume, because the case has changed:" + differences +
                       "\nRestore it, or run without --resume to start again.");
  }
} // namespace ventcel
