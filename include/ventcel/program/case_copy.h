#pragma once

#include <ventcel/program/case_file.h>

namespace ventcel
{
  /// The text for `case.prm` in the output folder. If the case is read from that very file, the user's edits must
  /// survive: the file stays as it is if it describes the run, and otherwise this throws InputError if it was edited.
  /// It also throws if the case reads any other result in the folder.
  std::string case_copy(const CaseFile &file, bool has_overrides, const std::filesystem::path &folder);
} // namespace ventcel
