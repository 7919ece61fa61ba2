#pragma once

#include <string>
#include <vector>

namespace ventcel
{
  /// The keys that decide a run's results, with their values in a normal form. A key that is left out counts as empty.
  using CaseIdentity = std::vector<std::pair<std::string, std::string>>;

  /// Throws InputError, naming the keys that differ between the run to be resumed and the present one.
  void require_same_case(const CaseIdentity &earlier, const CaseIdentity &present, const std::string &place);
} // namespace ventcel
