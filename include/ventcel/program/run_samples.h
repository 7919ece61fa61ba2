#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/program/command_line.h>
#include <ventcel/program/program.h>

#include <ostream>

namespace ventcel
{
  /// Solves a case for each row of CommandLine::samples. Returns whether all rows are to be trusted. An extension that
  /// `is_extended` is called for one row at a time. All ranks call it together.
  template <int dim>
  bool run_samples(const CaseFile &file, const Extension<dim> &extension, bool is_extended, const CommandLine &command,
                   const Communicator &communicator, std::ostream &out);
} // namespace ventcel
