#pragma once

#include <ventcel/mesh/mesh_geometry.h>

namespace ventcel::mesh
{
  /// Cells that match across their faces, are convex and positively oriented, and use all the vertices.
  struct CellList
  {
    std::vector<Coordinates> vertices;
    std::vector<Cell> cells;

    /// Pairs of faces that count as one, although there is a gap between them.
    std::vector<std::array<FaceVertices, 2>> joined_faces = {};
  };

  /// In a triangulation, joined faces have this boundary id, and as their user index the index of the first of the two.
  constexpr unsigned int joined_face_id = std::numeric_limits<unsigned int>::max() - 16;
} // namespace ventcel::mesh
