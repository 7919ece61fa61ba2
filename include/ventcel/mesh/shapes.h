#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

/// The one table of cell shapes. Vertices and faces are numbered as in deal.II's ReferenceCell.
namespace ventcel::mesh
{
  enum class Shape : std::uint8_t
  {
    vertex, ///< the face of a line
    line,
    triangle,
    quadrilateral,
    tetrahedron,
    prism,
    hexahedron
  };

  constexpr unsigned int max_vertices = 8;
  constexpr unsigned int max_faces = 6;
  constexpr unsigned int max_face_vertices = 4;

  struct FaceOfShape
  {
    Shape shape = Shape::vertex;

    /// The cell's vertices, in the order of the face's own shape: those of a quadrilateral are not in order around it.
    std::array<std::uint8_t, max_face_vertices> vertices{};

    /// Whether the face's own normal points out of a positively oriented cell.
    /// That normal is (v1 - v0) x (v2 - v0) on a surface, v1 - v0 turned clockwise on a line, and +x at a vertex.
    bool points_outward = true;
  };

  /// How a file format knows a shape.
  struct FileShape
  {
    int type = 0;
    std::array<std::uint8_t, max_vertices> order{}; ///< the file's node i is our vertex order[i]
  };

  struct ShapeDescription
  {
    std::string_view name;
    unsigned int dim = 0;
    unsigned int n_vertices = 0;
    unsigned int n_faces = 0;
    std::array<std::array<std::uint8_t, 3>, max_vertices> corners{}; ///< the reference coordinates of the vertices
    std::array<FaceOfShape, max_faces> faces{};
    FileShape gmsh;
    FileShape vtk;
  };

  // clang-format off
  /// In the order of Shape.
  inline constexpr std::array<ShapeDescription, 7> shapes = {{
    {"point", 0, 1, 0, {}, {}, {15, {0}}, {1, {0}}},

    {"line", 1, 2, 2,
     {{{0, 0, 0}, {1, 0, 0}}},
     {{{Shape::vertex, {0}, false}, {Shape::vertex, {1}, true}}},
     {1, {0, 1}}, {3, {0, 1}}},

    {"triangle", 2, 3, 3,
     {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}},
     {{{Shape::line, {0, 1}, true}, {Shape::line, {1, 2}, true}, {Shape::line, {2, 0}, true}}},
     {2, {0, 1, 2}}, {5, {0, 1, 2}}},

    {"quadrilateral", 2, 4, 4,
     {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}},
     {{{Shape::line, {0, 2}, false}, {Shape::line, {1, 3}, true},
       {Shape::line, {0, 1}, true},  {Shape::line, {2, 3}, false}}},
     {3, {0, 1, 3, 2}}, {9, {0, 1, 3, 2}}},

    {"tetrahedron", 3, 4, 4,
     {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
     {{{Shape::triangle, {0, 1, 2}, false}, {Shape::triangle, {1, 0, 3}, false},
       {Shape::triangle, {0, 2, 3}, false}, {Shape::triangle, {2, 1, 3}, false}}},
     {4, {0, 1, 2, 3}}, {10, {0, 1, 2, 3}}},

    {"prism", 3, 6, 5,
     {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}},
     {{{Shape::triangle, {1, 0, 2}, true},         {Shape::triangle, {3, 4, 5}, true},
       {Shape::quadrilateral, {0, 1, 3, 4}, true}, {Shape::quadrilateral, {1, 2, 4, 5}, true},
       {Shape::quadrilateral, {2, 0, 5, 3}, true}}},
     {6, {0, 1, 2, 3, 4, 5}}, {13, {0, 2, 1, 3, 5, 4}}},

    {"hexahedron", 3, 8, 6,
     {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}}},
     {{{Shape::quadrilateral, {0, 2, 4, 6}, false}, {Shape::quadrilateral, {1, 3, 5, 7}, true},
       {Shape::quadrilateral, {0, 4, 1, 5}, false}, {Shape::quadrilateral, {2, 6, 3, 7}, true},
       {Shape::quadrilateral, {0, 1, 2, 3}, false}, {Shape::quadrilateral, {4, 5, 6, 7}, true}}},
     {5, {0, 1, 3, 2, 4, 5, 7, 6}}, {12, {0, 1, 3, 2, 4, 5, 7, 6}}}
  }};
  // clang-format on

  constexpr const ShapeDescription &describe(const Shape shape)
  {
    return shapes[static_cast<std::size_t>(shape)];
  }

  /// Nothing if the table has no such shape, as for a pyramid.
  constexpr std::optional<Shape> shape_with(const unsigned int dim, const unsigned int n_vertices)
  {
    for (std::size_t s = 0; s < shapes.size(); ++s)
      if (shapes[s].dim == dim && shapes[s].n_vertices == n_vertices)
        return static_cast<Shape>(s);
    return std::nullopt;
  }
} // namespace ventcel::mesh
