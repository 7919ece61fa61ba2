#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

/// The geometric tests that a mesh from a file must pass.
namespace ventcel::mesh
{
  using Coordinates = std::array<double, 3>;

  /// The vertices of a cell in deal.II's order: bit d of a corner's number is its reference coordinate d.
  /// A quadrilateral uses the first four.
  using CellVertices = std::array<unsigned int, 8>;

  /// The vertices of a face, in order around it. In two dimensions the last two are `no_vertex`.
  using FaceVertices = std::array<unsigned int, 4>;

  constexpr unsigned int no_vertex = std::numeric_limits<unsigned int>::max();
  constexpr FaceVertices no_face = {no_vertex, no_vertex, no_vertex, no_vertex};

  /// The form that is the same from both sides of the face.
  FaceVertices sorted(FaceVertices face);

  /// Face number `face` of a positively oriented cell, counterclockwise as seen from outside.
  FaceVertices face_of(const CellVertices &cell, unsigned int face, unsigned int dim);

  /// Which way a face is traversed. Two cells that lie on opposite sides of it get opposite answers.
  bool runs_forward(const FaceVertices &face);

  enum class Orientation
  {
    positive,
    negative,
    mixed ///< the cell is not convex, or is twisted or flat
  };

  /// The sign of the Jacobian at the corners of a cell.
  Orientation orientation(const CellVertices &cell, const std::vector<Coordinates> &vertices, unsigned int dim);

  /// A vertex of one of the faces that lies on another without being one of its corners: it hangs, or is a duplicate.
  std::optional<unsigned int> find_unjoined_vertex(const std::vector<FaceVertices> &faces,
                                                   const std::vector<Coordinates> &vertices);
} // namespace ventcel::mesh
