#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/input/case.h>

namespace ventcel
{
  /// The case with which --resume goes on in `folder`: see CaseFile::resuming(). All ranks call this together.
  /// Without a checkpoint the run starts again, so this throws InputError if it would replace another case's results.
  CaseFile case_to_resume(const CaseFile &present, const std::filesystem::path &folder,
                          const Communicator &communicator);
} // namespace ventcel
