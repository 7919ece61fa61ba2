#pragma once

#include <ventcel/mesh/gmsh_file.h>

#include <string_view>

namespace ventcel::mesh
{
  /// Reads the formats 1, 2, 4.0 and 4.1, as text in any encoding or binary in either byte order, partitioned or not.
  /// Throws InputError, led by `name` and the place, if the file is damaged or has an element that is no Shape.
  GmshFile read_gmsh(std::string_view bytes, const std::string &name, unsigned int dim);
} // namespace ventcel::mesh
