#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/base/communicator.h>
#include <ventcel/input/document.h>

namespace ventcel
{
  /// For --resume: gives the keys that are not set the defaults with which the run in `folder` began, and returns that
  /// run's identity, which is empty if there is none. All ranks call this together.
  /// Without a checkpoint the run starts again, so this throws InputError if it would replace another case's results.
  CaseIdentity take_up_stored_run(input::Document &document, const std::filesystem::path &folder,
                                  const Communicator &communicator);
} // namespace ventcel
