#include <ventcel/base/input_error.h>
#include <ventcel/modflow/grid_mesh.h>

#include <algorithm>
#include <cmath>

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

    class PlainMesher
    {
    public:
      PlainMesher(const Grid &model_grid, GridMesh &grid_mesh)
        : grid(model_grid)
        , cells(grid_mesh)
        , around(grid.corners.size() * n_layers)
        , vertex_numbers(grid.corners.size() * (n_layers + 1), mesh::no_vertex)
      {
      }

      void build()
      {
        for (const unsigned int node : cells.node_of_cell)
          add_cell(node);
        for (unsigned int corner = 0; corner < grid.corners.size(); ++corner)
        {
          double ceiling = HUGE_VAL;
          for (unsigned int layer = 0; layer < n_layers; ++layer)
            layer = raise_vertices(corner, layer, ceiling);
        }
        for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
          finish_cell(cell);
        cells.is_cut = !cells.cuts.empty();
      }

    private:
      CornerCells &cells_at(const std::size_t corner, const unsigned int layer)
      {
        return around[corner * n_layers + layer];
      }

      /// Surface k is the top of layer k.
      unsigned int vertex_at(const std::size_t corner, const unsigned int surface)
      {
        unsigned int &number = vertex_numbers[corner * (n_layers + 1) + surface];
        if (number == mesh::no_vertex)
        {
          number = list.vertices.size();
          list.vertices.push_back({grid.corners[corner][0], grid.corners[corner][1], 0});
        }
        return number;
      }

      void add_cell(const unsigned int node)
      {
        const Node &own = grid.nodes[node];
        const auto outline = grid.outlines[own.stack];
        const unsigned int n = outline.size(), layer = grid.layer_of(node);

        // Gmsh's order goes around the bottom, and then around the top.
        mesh::Cell &cell = list.cells.emplace_back(mesh::Cell{n == 3 ? mesh::Shape::prism : mesh::Shape::hexahedron});
        const auto &order = describe(cell.shape).gmsh.order;
        for (unsigned int i = 0; i < n; ++i)
        {
          cell.vertices[order[i]] = vertex_at(outline[i], layer + 1);
          cell.vertices[order[n + i]] = vertex_at(outline[i], layer);
          CornerCells &sums = cells_at(outline[i], layer);
          ++sums.count;
          sums.thicknesses += own.thickness();
          sums.middles += own.top - own.thickness() / 2;
        }
      }

      /// Places the vertices of the layers from `first` on that have cells at a corner, and returns the next layer.
      /// Each gets its cells' mean thickness, which is positive; together they keep the mean height of their cells, but
      /// stay below the `ceiling` that the cells above them have left.
      unsigned int raise_vertices(const unsigned int corner, const unsigned int first, double &ceiling)
      {
        std::vector<double> depths = {0};
        double tops = 0, count = 0;
        unsigned int layer = first;
        for (; layer < n_layers && cells_at(corner, layer).count > 0; ++layer)
        {
          const CornerCells &sums = cells_at(corner, layer);
          tops += sums.middles + sums.thicknesses / 2 + sums.count * depths.back();
          count += sums.count;
          depths.push_back(depths.back() + sums.thicknesses / sums.count);
        }
        if (count > 0)
        {
          const double top = std::min(tops / count, ceiling);
          for (unsigned int k = 0; k < depths.size(); ++k)
            ceiling = list.vertices[vertex_at(corner, first + k)][2] = top - depths[k];
        }
        return layer;
      }

      mesh::FaceVertices lid(const unsigned int cell, const bool is_top) const
      {
        return face_of(list.cells[cell], (list.cells[cell].shape == mesh::Shape::prism ? 0 : 4) + (is_top ? 1 : 0));
      }

      mesh::FaceVertices face_toward(const unsigned int cell, const unsigned int other)
      {
        const unsigned int node = cells.node_of_cell[cell], layer = grid.layer_of(node);
        if (grid.share_stack(node, other))
          return lid(cell, other < node);

        const auto own = grid.outlines[grid.nodes[node].stack], its = grid.outlines[grid.nodes[other].stack];
        const auto is_shared = [&](const unsigned int corner)
        { return std::count(its.begin(), its.end(), corner) > 0; };
        for (unsigned int i = 0; i < own.size(); ++i)
          if (const unsigned int a = own[i], b = own[(i + 1) % own.size()]; is_shared(a) && is_shared(b))
            return {vertex_at(a, layer + 1), vertex_at(b, layer + 1), vertex_at(b, layer), vertex_at(a, layer)};
        throw InputError("the cells in " + grid.place(node) + " and " + grid.place(other) +
                         " are connected, but share no edge.");
      }

      void finish_cell(const unsigned int cell)
      {
        const unsigned int node = cells.node_of_cell[cell];
        if (orientation(list.cells[cell], list.vertices) != mesh::Orientation::positive)
          throw InputError("the cell in " + grid.place(node) + " is too flat to have a shape. Make it inactive.");

        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          if (const unsigned int other = grid.connections[i]; !grid.is_active(other))
            cells.cuts.push_back({{cell, i}, face_toward(cell, other)});
          else if (grid.share_stack(node, other) && grid.layer_of(other) > grid.layer_of(node) + 1 &&
                   cells.cell_of_node[other] != GridMesh::no_cell)
            list.joined_faces.push_back({lid(cell, false), lid(cells.cell_of_node[other], true)});
      }

      const Grid &grid;
      GridMesh &cells;
      mesh::CellList &list = cells.plain;
      unsigned int n_layers = grid.numbering.n_layers;
      std::vector<CornerCells> around;
      std::vector<unsigned int> vertex_numbers;
    };
  } // namespace

  void make_plain_cells(const Grid &grid, GridMesh &cells)
  {
    PlainMesher(grid, cells).build();
  }
} // namespace ventcel::modflow
