#pragma once

#include <ventcel/mesh/shapes.h>

#include <array>
#include <limits>
#include <optional>
#include <vector>

/// The geometric tests that a mesh from a file must pass.
namespace ventcel::mesh
{
  using Coordinates = std::array<double, 3>;

  constexpr unsigned int no_vertex = std::numeric_limits<unsigned int>::max();

  struct Cell
  {
    Shape shape = Shape::vertex;

    /// In the order of shapes.h, and then `no_vertex`.
    std::array<unsigned int, max_vertices> vertices = {no_vertex, no_vertex, no_vertex, no_vertex,
                                                       no_vertex, no_vertex, no_vertex, no_vertex};
  };

  /// The vertices of a face, in order around it, and then `no_vertex`.
  using FaceVertices = std::array<unsigned int, max_face_vertices>;

  constexpr FaceVertices no_face = {no_vertex, no_vertex, no_vertex, no_vertex};

  /// The form that is the same from both sides of the face.
  FaceVertices sorted(FaceVertices face);

  /// Face number `face` of a positively oriented cell, counterclockwise as seen from outside.
  FaceVertices face_of(const Cell &cell, unsigned int face);

  /// Which way a face is traversed. Two cells that lie on opposite sides of it get opposite answers.
  bool runs_forward(const FaceVertices &face);

  enum class Orientation
  {
    positive,
    negative,
    mixed ///< the cell is not convex, or is twisted or flat
  };

  /// The sign of the Jacobian at the corners of a cell.
  Orientation orientation(const Cell &cell, const std::vector<Coordinates> &vertices);

  /// Renumbers the vertices so that the orientation changes.
  void mirror(Cell &cell);

  /// A place where two of the faces touch without sharing a corner: a vertex that hangs or is a duplicate, or the
  /// centre of a triangle that covers a part of another face.
  std::optional<Coordinates> find_unjoined_point(const std::vector<FaceVertices> &faces,
                                                 const std::vector<Coordinates> &vertices);
} // namespace ventcel::mesh
