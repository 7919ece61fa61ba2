#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/program/case_file.h>

namespace ventcel
{
  /// Declares or reads the keys of all parts.
  template <int dim>
  void case_keys(const input::Keys &keys, Case<dim> &setup);

  /// Every key, and none set. `prm` may be null, or have a user's keys, which then count too.
  input::Document declared_keys(dealii::ParameterHandler *prm);

  /// Sets the keys of a blank document. Throws InputError, which names the place.
  void read_case(const std::filesystem::path &path, const std::vector<std::string> &overrides,
                 input::Document &document);

  /// Reads the files of the sections `Data NAME`, so that formulas can use them.
  void load_data(input::Document &document);

  unsigned int read_dimension(const input::Document &document);

  /// Gives a case that has been read other Constants. Throws InputError.
  void set_constants(input::Document &document, const std::string &definitions);
} // namespace ventcel
