#pragma once

#include <ventcel/model/results.h>

namespace ventcel
{
  /// The text of `summary.json`. A number that is not finite becomes null.
  std::string summary_json(const Results &results);

  /// The same for a run through a table of samples.
  std::string samples_json(std::size_t n_rows, std::size_t n_failed, const std::vector<std::string> &constants,
                           const std::vector<std::string> &species);
} // namespace ventcel
