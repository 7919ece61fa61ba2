#pragma once

#include <ventcel/fem/cell_geometry.h>
#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/mesh/triangulation_declaration.h>

#include <deal.II/base/types.h>

namespace ventcel
{
  /// A triangulation's active cells in flat arrays, numbered by active_cell_index().
  template <int dim>
  class Mesh
  {
  public:
    /// A face of a face: the numbers of its two vertices in increasing order, or twice that of its only one.
    using Ridge = std::pair<unsigned int, unsigned int>;

    struct BoundaryFace
    {
      CellFace face;
      dealii::types::boundary_id id;
    };

    /// Throws InputError for pyramids and inverted cells. Hanging nodes divide a face into several. The triangulation
    /// must outlive this object.
    explicit Mesh(const dealii::Triangulation<dim, dim> &cells);

    unsigned int n_cells() const { return material_ids.size(); }

    unsigned int n_faces(const unsigned int cell) const
    {
      return divided.empty() ? describe(cell_shapes[cell]).n_faces : geometry(cell).n_faces();
    }

    bool is_hypercube(const unsigned int cell) const { return describe(cell_shapes[cell]).n_faces == 2 * dim; }

    /// The place of a face in lists that have room for faces_per_cell values for each cell.
    std::size_t index(const CellFace f) const { return std::size_t(f.cell) * faces_per_cell + f.face; }

    /// The same face as its other cell sees it. On the boundary, that cell is invalid_index.
    CellFace across(const CellFace f) const
    {
      const unsigned int other = opposite[index(f)];
      return other == invalid_index ? CellFace{invalid_index, 0}
                                    : CellFace{other / faces_per_cell, other % faces_per_cell};
    }

    const dealii::Point<dim> &vertex(const unsigned int cell, const unsigned int v) const
    {
      return vertices[cell_vertices[cell][v]];
    }

    CellGeometry<dim> geometry(const unsigned int cell) const
    {
      return {cell_shapes[cell], [&](const unsigned int v) { return vertex(cell, v); },
              divided.empty() ? 0U : divided[cell]};
    }

    /// The side of a face that has it whole.
    CellFace finer_side(const CellFace f) const
    {
      return !divided.empty() && geometry(f.cell).is_part(f.face) ? across(f) : f;
    }

    /// Whether the face's own normal, as face_vertex() orders it, points out of the cell.
    bool points_outward(const CellFace f) const
    {
      return listed(finer_side(f)).points_outward == (finer_side(f).cell == f.cell);
    }

    mesh::Shape face_shape(const CellFace f) const { return listed(finer_side(f)).shape; }

    /// The mesh's number of a vertex of a face.
    unsigned int face_vertex(const CellFace f, const unsigned int v) const
    {
      const CellFace side = finer_side(f);
      return cell_vertices[side.cell][listed(side).vertices[v]];
    }

    /// The same vertices, mirrored where need be, so that the face's own normal points out of the cell.
    unsigned int outward_face_vertex(const CellFace f, const unsigned int v) const
    {
      const bool stays = points_outward(f) || (dim == 3 && v % 3 == 0);
      return face_vertex(f, stays ? v : 2 * dim - 3 - v);
    }

    unsigned int n_ridges(const CellFace f) const { return describe(face_shape(f)).n_faces; }

    Ridge ridge(const CellFace f, const unsigned int number) const
    {
      const auto &ends = describe(face_shape(f)).faces[number].vertices;
      return std::minmax({face_vertex(f, ends[0]), face_vertex(f, ends[dim - 2])});
    }

    /// The counts along the axes of a box with as many faces as these cells, and their proportions.
    std::array<double, 3> shape(const std::vector<unsigned int> &cells) const;

    const dealii::Triangulation<dim, dim> &triangulation;
    const std::vector<dealii::Point<dim>> &vertices;
    unsigned int faces_per_cell = 0; ///< the most that a cell has
    bool has_warped_faces = false;
    std::vector<mesh::Shape> cell_shapes;
    std::vector<std::pair<int, int>> levels_and_indices; ///< in the triangulation
    std::vector<std::array<unsigned int, CellGeometry<dim>::max_vertices>> cell_vertices;
    std::vector<dealii::types::material_id> material_ids;
    std::vector<dealii::types::subdomain_id> subdomain_ids;
    std::vector<BoundaryFace> boundary_faces;
    dealii::Point<dim> lower_corner;
    dealii::Point<dim> upper_corner;

  private:
    const mesh::FaceOfShape &listed(const CellFace f) const { return describe(cell_shapes[f.cell]).faces[f.face]; }

    void list_cells();
    void pair_faces();
    void require_positive_volumes() const;

    std::vector<unsigned int> opposite; ///< at index(): that of the other side
    std::vector<unsigned char> divided; ///< for each cell, as CellGeometry::Divided; empty without hanging nodes
  };

  /// "(x, y)", for messages.
  template <int dim>
  std::string point_text(const dealii::Point<dim> &point);
} // namespace ventcel
