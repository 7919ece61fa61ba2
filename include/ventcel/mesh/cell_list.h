#pragma once

#include <ventcel/mesh/mesh_geometry.h>

namespace ventcel::mesh
{
  /// Cells that match across their faces, are convex and positively oriented, and use all the vertices.
  struct CellList
  {
    std::vector<Coordinates> vertices;
    std::vector<Cell> cells;
  };
} // namespace ventcel::mesh
