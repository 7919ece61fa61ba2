#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/program/command_line.h>
#include <ventcel/program/program.h>

#include <ostream>

namespace ventcel
{
  /// Checks or solves the command line's case, and returns false if it did not converge. Progress goes to `out` and
  /// warnings to `warnings`. An InputError from here names its file and line.
  bool run_case(const Program &program, const CommandLine &command, const Communicator &communicator, std::ostream &out,
                std::ostream &warnings);
} // namespace ventcel
