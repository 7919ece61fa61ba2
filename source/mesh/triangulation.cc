#include <ventcel/mesh/triangulation.h>

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <numeric>

namespace ventcel::mesh
{
  namespace
  {
    /// The position along each axis of entry `index` in a grid that is numbered x fastest.
    template <std::size_t dim>
    std::array<unsigned int, dim> grid_position(unsigned int index, const std::array<unsigned int, dim> &size)
    {
      std::array<unsigned int, dim> position{};
      for (std::size_t d = 0; d < dim; ++d)
      {
        position[d] = index % size[d];
        index /= size[d];
      }
      return position;
    }

    template <std::size_t dim>
    unsigned int grid_entries(const std::array<unsigned int, dim> &size)
    {
      return std::accumulate(size.begin(), size.end(), 1U, std::multiplies<>());
    }

    template <typename Face>
    FaceVertices sorted_vertices(const Face &face)
    {
      FaceVertices corners = no_face;
      for (const unsigned int v : face->vertex_indices())
        corners[v] = face->vertex_index(v);
      return sorted(corners);
    }

    template <int dim>
    void mark_joined_faces(dealii::Triangulation<dim, dim> &triangulation, const CellList &mesh)
    {
      std::map<FaceVertices, typename dealii::Triangulation<dim, dim>::face_iterator> outer_faces;
      for (const auto &face : triangulation.active_face_iterators())
        if (face->at_boundary())
          outer_faces.emplace(sorted_vertices(face), face);
      for (const std::array<FaceVertices, 2> &pair : mesh.joined_faces)
        for (const FaceVertices &side : pair)
        {
          outer_faces.at(sorted(side))->set_boundary_id(joined_face_id);
          outer_faces.at(sorted(side))->set_user_index(outer_faces.at(sorted(pair[0]))->index());
        }
    }
  } // namespace

  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const BlockMesh &blocks)
  {
    std::array<std::vector<double>, dim> nodes;
    std::array<std::vector<unsigned int>, dim> block_offsets;
    std::array<unsigned int, dim> n_nodes{};
    std::array<unsigned int, dim> n_cells{};
    for (unsigned int d = 0; d < dim; ++d)
    {
      nodes[d] = blocks.nodes(d);
      block_offsets[d] = blocks.block_offsets(d);
      n_nodes[d] = nodes[d].size();
      n_cells[d] = n_nodes[d] - 1;
    }

    std::vector<dealii::Point<dim>> vertices(grid_entries(n_nodes));
    for (unsigned int v = 0; v < vertices.size(); ++v)
    {
      const auto position = grid_position(v, n_nodes);
      for (unsigned int d = 0; d < dim; ++d)
        vertices[v][d] = nodes[d][position[d]];
    }

    // Bit d of a corner's number says whether it is at the far end along axis d.
    std::vector<dealii::CellData<dim>> cells(grid_entries(n_cells));
    for (unsigned int c = 0; c < cells.size(); ++c)
    {
      const auto position = grid_position(c, n_cells);
      for (unsigned int corner = 0; corner < (1U << dim); ++corner)
      {
        unsigned int vertex = 0;
        for (unsigned int d = dim; d-- > 0;)
          vertex = vertex * n_nodes[d] + position[d] + (corner >> d & 1);
        cells[c].vertices[corner] = vertex;
      }
    }
    triangulation.create_triangulation(vertices, cells, dealii::SubCellData());

    for (const auto &cell : triangulation.active_cell_iterators())
    {
      const auto position = grid_position(cell->active_cell_index(), n_cells);
      unsigned int block = 0;
      for (unsigned int d = 0; d < dim; ++d)
        block += block_offsets[d][position[d]];
      cell->set_subdomain_id(block);
    }
  }

  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const CellList &mesh)
  {
    std::vector<dealii::Point<dim>> vertices(mesh.vertices.size());
    for (std::size_t v = 0; v < vertices.size(); ++v)
      for (unsigned int d = 0; d < dim; ++d)
        vertices[v][d] = mesh.vertices[v][d];

    std::vector<dealii::CellData<dim>> cells(mesh.cells.size());
    bool has_only_cubes = true;
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const Cell &cell = mesh.cells[c];
      cells[c].vertices.assign(cell.vertices.begin(), cell.vertices.begin() + describe(cell.shape).n_vertices);
      has_only_cubes = has_only_cubes && cells[c].vertices.size() == 1U << dim;
    }
    // deal.II's elements on quadrilaterals want parallel edges to point the same way. It cannot order other shapes.
    if (has_only_cubes)
      dealii::GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, dealii::SubCellData());
    if (!mesh.joined_faces.empty())
      mark_joined_faces(triangulation, mesh);
  }

  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const TaggedMesh &mesh)
  {
    fill(triangulation, static_cast<const CellList &>(mesh));
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->set_material_id(mesh.material_ids[cell->active_cell_index()]);
    for (const auto &face : triangulation.active_face_iterators())
      if (face->at_boundary())
        face->set_boundary_id(mesh.boundary_ids.at(sorted_vertices(face)));
      else if (const auto found = mesh.inner_ids.find(sorted_vertices(face)); found != mesh.inner_ids.end())
        face->set_manifold_id(found->second);
    for (const auto &[face, id] : mesh.inner_ids)
      triangulation.set_manifold(id, dealii::FlatManifold<dim>());
  }

  void set_boundary_ids(dealii::Triangulation<3, 3> &triangulation, std::vector<FaceVertices> faces,
                        const unsigned int id)
  {
    std::transform(faces.begin(), faces.end(), faces.begin(), sorted);
    std::sort(faces.begin(), faces.end());
    for (const auto &face : triangulation.active_face_iterators())
      if (face->at_boundary() && std::binary_search(faces.begin(), faces.end(), sorted_vertices(face)))
        face->set_boundary_id(id);
  }

  template void fill(dealii::Triangulation<2, 2> &, const BlockMesh &);
  template void fill(dealii::Triangulation<3, 3> &, const BlockMesh &);
  template void fill(dealii::Triangulation<2, 2> &, const CellList &);
  template void fill(dealii::Triangulation<3, 3> &, const CellList &);
  template void fill(dealii::Triangulation<2, 2> &, const TaggedMesh &);
  template void fill(dealii::Triangulation<3, 3> &, const TaggedMesh &);
} // namespace ventcel::mesh
