#pragma once

#include <ventcel/fem/cell_geometry.h>
#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/mesh/triangulation_declaration.h>

#include <deal.II/base/types.h>

namespace ventcel
{
  /// Cells with lists of faces, in compressed rows. No face has more than two sides.
  ///
  /// The *bulk* cells come first: a triangulation's by active_cell_index(), or FreeCells. Each face that is a fracture
  /// adds a thin cell, which stands between the face's two cells. Last come the junctions: where more than two such
  /// cells meet, or two on the boundary, each is joined to a cell that stores nothing and mixes at once.
  template <int dim>
  class Mesh
  {
  public:
    using Vertices = boost::container::small_vector<unsigned int, 16>;

    /// A face of a face: two numbers of vertices in increasing order, or twice that of its only one.
    using Ridge = std::pair<unsigned int, unsigned int>;

    struct BoundaryFace
    {
      CellFace face;
      dealii::types::boundary_id id;
    };

    struct ThinCell
    {
      CellFace base; ///< the finer_side() of the face that it lies on; for a junction, the rim of one of its branches
      double aperture = 0;
      unsigned int material = 0; ///< in Problem::materials
    };

    /// Throws InputError for pyramids and inverted cells. Hanging nodes divide a face into several. Any free cells take
    /// the place of the triangulation's. It must outlive this object.
    explicit Mesh(const dealii::Triangulation<dim, dim> &cells, std::shared_ptr<const mesh::FreeCells> free = {});

    /// Once, for different inner faces. Where a fracture ends inside, its rim has no other side.
    void add_fractures(std::vector<ThinCell> fractures);

    unsigned int n_cells() const { return first_faces.size() - 1; }
    unsigned int n_bulk_cells() const { return material_ids.size(); }
    unsigned int n_faces(const unsigned int cell) const { return first_faces[cell + 1] - first_faces[cell]; }
    unsigned int most_faces() const;

    bool is_thin(const unsigned int cell) const { return cell >= n_bulk_cells(); }
    bool is_junction(const unsigned int cell) const { return cell >= n_bulk_cells() + n_fracture_cells; }
    bool is_rim(const CellFace f) const { return is_thin(f.cell) && geometry(f.cell).is_rim(f.face); }
    const ThinCell &thin_cell(const unsigned int cell) const { return thin_cells[cell - n_bulk_cells()]; }

    /// The bulk cell beside a thin one, or else the cell itself.
    unsigned int host(const unsigned int cell) const { return is_thin(cell) ? host(thin_cell(cell).base.cell) : cell; }

    /// Nothing for a free cell.
    std::optional<mesh::Shape> cell_shape(const unsigned int cell) const
    {
      if (is_thin(cell))
        return geometry(cell).reference().shape;
      return free_cells ? std::nullopt : std::optional(cell_shapes[cell]);
    }

    bool is_hypercube(const unsigned int cell) const { return cell_shape(cell) == mesh::shape_with(dim, 1U << dim); }

    /// The place of a face in lists that have those of each cell in turn.
    std::size_t index(const CellFace f) const { return first_faces[f.cell] + f.face; }

    /// Such a list with room for most_faces() values for each cell.
    std::vector<double> padded(const std::vector<double> &values) const;

    /// The same face as its other cell sees it. If there is none, that cell is invalid_index.
    CellFace across(const CellFace f) const { return opposite[index(f)]; }

    CellGeometry<dim> geometry(const unsigned int cell) const
    {
      if (is_thin(cell))
        return thin_geometry(cell);
      if (free_cells)
        return CellGeometry<dim>(Polytope<dim>(*free_cells, cell));
      return {cell_shapes[cell],
              [&](const unsigned int v) -> const dealii::Point<dim> & { return vertices[cell_vertices[cell][v]]; },
              divided.empty() ? 0U : divided[cell]};
    }

    /// In the order of its shape, or as FreeCells lists them. A thin cell has those of its face or its ridge.
    Vertices vertices_of(unsigned int cell) const;
    Vertices vertices_of(CellFace f) const;

    /// The side of a face that has it whole, in the bulk. The face is no rim.
    CellFace finer_side(CellFace f) const;

    /// Nothing for a free polygon, and for a rim.
    std::optional<mesh::Shape> face_shape(CellFace f) const;

    /// Whether the face's own normal, as vertices_of() orders it, points out of the cell. The face is no rim.
    bool points_outward(CellFace f) const;

    /// Those vertices, mirrored where need be, so that it does.
    Vertices outward_vertices_of(CellFace f) const;

    /// A rim has none.
    unsigned int n_ridges(CellFace f) const;

    /// The same for all the faces that have it.
    Ridge ridge(CellFace f, unsigned int number) const;

    /// From its first end to its second.
    dealii::Tensor<1, dim> along_ridge(CellFace f, unsigned int number) const;

    /// The counts along the axes of a box with as many faces as these cells, or as all, and their proportions.
    std::array<double, 3> shape(const std::vector<unsigned int> &cells) const;
    std::array<double, 3> shape() const;

    const dealii::Triangulation<dim, dim> &triangulation;
    const std::shared_ptr<const mesh::FreeCells> free_cells;

  private:
    const std::shared_ptr<const std::vector<dealii::Point<dim>>> free_vertices;

  public:
    const std::vector<dealii::Point<dim>> &vertices;
    bool has_warped_faces = false;
    std::vector<std::pair<int, int>> levels_and_indices;  ///< of the triangulation's cells
    std::vector<dealii::types::material_id> material_ids; ///< of the bulk cells
    std::vector<dealii::types::subdomain_id> subdomain_ids;
    std::vector<BoundaryFace> boundary_faces;
    unsigned int n_fracture_cells = 0; ///< without the junctions
    dealii::Point<dim> lower_corner;
    dealii::Point<dim> upper_corner;

    /// A fracture's end may lie between boundary faces with different ids. These are the ids after its first, each
    /// with the place of that in `boundary_faces`.
    std::vector<std::pair<unsigned int, dealii::types::boundary_id>> further_ids;

  private:
    const mesh::FaceOfShape &listed(const CellFace f) const { return describe(cell_shapes[f.cell]).faces[f.face]; }
    unsigned int joint(const unsigned int vertex) const { return free_cells ? free_cells->joints[vertex] : vertex; }

    CellGeometry<dim> thin_geometry(unsigned int cell) const;

    /// The vertices of a ridge, in the order of their joints.
    std::array<unsigned int, 2> ridge_ends(CellFace f, unsigned int number) const;

    void list_cells();
    void list_free_cells();
    void pair_faces();
    void check_cells();

    /// Gives the mesh one more cell, whose faces have no other side yet.
    unsigned int append_cell(unsigned int n_its_faces, dealii::types::subdomain_id subdomain);
    void join(CellFace first, CellFace second);
    void join_rims(const std::vector<CellFace> &rims, const std::vector<dealii::types::boundary_id> &boundary_ids);

    std::vector<unsigned int> first_faces = {0};
    std::vector<CellFace> opposite; ///< at index()
    std::vector<ThinCell> thin_cells;

    // For each cell of the triangulation.
    std::vector<mesh::Shape> cell_shapes;
    std::vector<std::array<unsigned int, CellGeometry<dim>::max_vertices>> cell_vertices;
    std::vector<unsigned char> divided; ///< as CellGeometry::Divided; empty without hanging nodes
  };

  /// "(x, y)", for messages.
  template <int dim>
  std::string point_text(const dealii::Point<dim> &point);
} // namespace ventcel
