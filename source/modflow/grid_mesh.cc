#include <ventcel/base/input_error.h>
#include <ventcel/modflow/grid_mesh.h>

#include <algorithm>

namespace ventcel::modflow
{
  namespace
  {
    /// The cells of one layer around a corner.
    struct CornerCells
    {
      unsigned int count = 0;
      double thicknesses = 0; ///< their sum
      double middles = 0;     ///< likewise
    };

    class GridMesher
    {
    public:
      GridMesher(const Grid &model_grid, const std::vector<bool> &is_chosen)
        : grid(model_grid)
        , around(grid.corners.size() * grid.n_layers)
        , vertex_numbers(grid.corners.size() * (grid.n_layers + 1), mesh::no_vertex)
      {
        result.cell_of_node.assign(grid.n_nodes(), GridMesh::no_cell);
        for (unsigned int node = 0; node < grid.n_nodes(); ++node)
          if (is_chosen[node])
          {
            result.cell_of_node[node] = result.node_of_cell.size();
            result.node_of_cell.push_back(node);
          }
      }

      GridMesh build()
      {
        if (result.node_of_cell.empty())
          throw InputError(grid.name + ": no cell of the model holds water.");
        for (const unsigned int node : result.node_of_cell)
          add_cell(node);
        for (unsigned int corner = 0; corner < grid.corners.size(); ++corner)
          for (unsigned int layer = 0; layer < grid.n_layers; ++layer)
            layer = raise_vertices(corner, layer);
        for (unsigned int cell = 0; cell < result.cells.size(); ++cell)
          finish_cell(cell);
        return std::move(result);
      }

    private:
      CornerCells &cells_at(const std::size_t corner, const unsigned int layer)
      {
        return around[corner * grid.n_layers + layer];
      }

      /// Surface k is the top of layer k.
      unsigned int vertex_at(const std::size_t corner, const unsigned int surface)
      {
        unsigned int &number = vertex_numbers[corner * (grid.n_layers + 1) + surface];
        if (number == mesh::no_vertex)
        {
          number = result.vertices.size();
          result.vertices.push_back({grid.corners[corner][0], grid.corners[corner][1], 0});
        }
        return number;
      }

      [[noreturn]] void refuse_polygon(const unsigned int node, const std::string &fault) const
      {
        throw InputError(grid.name + ": the cell in " + grid.place(node) + " " + fault +
                         ". Only convex triangles and quadrilaterals that match along their edges can be used, so no "
                         "Voronoi or quadtree grid. Build the flow model on DIS, or on triangles.");
      }

      void add_cell(const unsigned int node)
      {
        const unsigned int stack = grid.stack_of(node), layer = grid.layer_of(node);
        const unsigned int n = grid.polygon_starts[stack + 1] - grid.polygon_starts[stack];
        if (n != 3 && n != 4)
          refuse_polygon(node, "is a polygon with " + std::to_string(n) + " corners");

        // Gmsh's order goes around the bottom, and then around the top.
        mesh::Cell &cell = result.cells.emplace_back(mesh::Cell{n == 3 ? mesh::Shape::prism : mesh::Shape::hexahedron});
        const auto &order = describe(cell.shape).gmsh.order;
        for (unsigned int i = 0; i < n; ++i)
        {
          const unsigned int corner = grid.polygons[grid.polygon_starts[stack] + i];
          cell.vertices[order[i]] = vertex_at(corner, layer + 1);
          cell.vertices[order[n + i]] = vertex_at(corner, layer);
          CornerCells &sums = cells_at(corner, layer);
          ++sums.count;
          sums.thicknesses += grid.thickness(node);
          sums.middles += grid.top(node) - grid.thickness(node) / 2;
        }
      }

      /// Places the vertices of the layers from `first` on that have cells at a corner, and returns the next layer.
      /// Each gets its cells' mean thickness, which is positive; together they keep the mean height of their cells.
      unsigned int raise_vertices(const unsigned int corner, const unsigned int first)
      {
        std::vector<double> depths = {0};
        double tops = 0, count = 0;
        unsigned int layer = first;
        for (; layer < grid.n_layers && cells_at(corner, layer).count > 0; ++layer)
        {
          const CornerCells &sums = cells_at(corner, layer);
          tops += sums.middles + sums.thicknesses / 2 + sums.count * depths.back();
          count += sums.count;
          depths.push_back(depths.back() + sums.thicknesses / sums.count);
        }
        for (unsigned int k = 0; count > 0 && k < depths.size(); ++k)
          result.vertices[vertex_at(corner, first + k)][2] = tops / count - depths[k];
        return layer;
      }

      void finish_cell(const unsigned int cell)
      {
        const unsigned int node = result.node_of_cell[cell];
        if (orientation(result.cells[cell], result.vertices) != mesh::Orientation::positive)
          refuse_polygon(node, "has a corner of 180 degrees or more");

        const unsigned int bottom = result.cells[cell].shape == mesh::Shape::prism ? 0 : 4; // the top is the next face
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          if (const unsigned int other = grid.connections[i]; grid.stack_of(other) == grid.stack_of(node) &&
                                                              other > node + grid.n_stacks() &&
                                                              result.cell_of_node[other] != GridMesh::no_cell)
            result.joined_faces.push_back(
              {face_of(result.cells[cell], bottom), face_of(result.cells[result.cell_of_node[other]], bottom + 1)});
      }

      const Grid &grid;
      GridMesh result;
      std::vector<CornerCells> around;
      std::vector<unsigned int> vertex_numbers;
    };
  } // namespace

  GridMesh make_grid_mesh(const Grid &grid, const std::vector<bool> &is_chosen)
  {
    return GridMesher(grid, is_chosen).build();
  }
} // namespace ventcel::modflow
