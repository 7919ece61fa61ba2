#pragma once

#include <ventcel/input/document.h>

namespace ventcel::input
{
  /// Sets the keys of `document` from a file in deal.II's .prm syntax, and then from `overrides`, each of which is
  /// "Section/Key = value".
  ///
  ///   subsection Material clay    # a comment
  ///     set Porosity = 0.3        # a line that ends in a backslash goes on in the next
  ///     include clay.prm
  ///   end
  ///
  /// Throws InputError, led by the file and the line.
  void read_prm(const std::filesystem::path &path, const std::vector<std::string> &overrides, Document &document);
} // namespace ventcel::input
