#pragma once

#include <ventcel/driver/run_options.h>
#include <ventcel/program/case_file.h>

namespace ventcel
{
  /// For RunOptions::case_with_steps. Without a tolerance it is empty, unless the case that runs is the folder's own
  /// `steps.prm`, which is then kept.
  std::function<std::string(const Schedule &, double)> steps_file(const CaseFile &file, const Settings &settings);
} // namespace ventcel
