#pragma once

#include <ventcel/mesh/shapes.h>

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ventcel
{
  /// Cells in the form of VTK's files.
  struct VtkCells
  {
    /// With its points in the order of the shape. Without one, it is a polygon.
    void add(std::optional<mesh::Shape> shape, const unsigned int *points, unsigned int n_points);

    /// A polyhedron, with its points counterclockwise around the bottom and then around the top. Then all must be such.
    void add_prism(const unsigned int *points, unsigned int n_points);

    std::vector<std::int32_t> connectivity, offsets, faces, face_offsets;
    std::vector<std::uint8_t> types;
  };

  /// The text of one of VTK's XML files, with shared vertices and compressed arrays in double precision. deal.II's
  /// DataOut would round map coordinates to half a metre, and add a quarter to the run's memory.
  class VtkFile
  {
  public:
    enum class Kind
    {
      grid,   ///< .vtu
      surface ///< .vtp, of lines alone or of polygons alone
    };

    using Triple = std::array<double, 3>;
    template <typename Value>
    using Each = std::function<Value(std::size_t)>;

    VtkFile(Kind file_kind, std::size_t n_points, const Each<Triple> &point, const VtkCells &list);

    /// `vertex(cell, v)` is the number among the points of a cell's vertex, in the order of its shape.
    VtkFile(Kind file_kind, std::size_t n_points, const Each<Triple> &point, const std::vector<mesh::Shape> &shapes,
            const std::function<unsigned int(std::size_t cell, unsigned int v)> &vertex);

    /// Each adds an array with a value for each cell. A viewer shows the first scalar and the first vector.
    void add_scalar(const std::string &name, const Each<double> &value);
    void add_vector(const std::string &name, const Each<Triple> &value);
    void add_integer(const std::string &name, const Each<std::int32_t> &value);

    /// Also for the arrays of the grid itself.
    bool has_array(const std::string &name) const;

    /// Leaves this object empty.
    std::string take_text();

  private:
    Kind kind;
    std::size_t n_cells;
    std::string text;
    std::size_t attributes_place; ///< in the text, inside the tag CellData
    std::string first_scalar;
    std::string first_vector;
  };

  /// The text of a PVD file, which lists the files of these times.
  std::string pvd_text(const std::vector<std::pair<double, std::string>> &files);
} // namespace ventcel
