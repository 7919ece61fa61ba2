#include <ventcel/base/input_error.h>
#include <ventcel/modflow/grid_mesh.h>

namespace ventcel::modflow
{
  namespace
  {
    /// Also lists the links. The nodes next to the grid's part come last.
    mesh::Prisms stepped_prisms(const Grid &grid, GridMesh &cells)
    {
      mesh::Prisms prisms;
      prisms.corners = grid.corners;
      prisms.outlines = grid.outlines;
      std::vector<unsigned int> node_of_prism = cells.node_of_cell, prism_of_node = cells.cell_of_node;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        const unsigned int node = cells.node_of_cell[cell];
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
        {
          const unsigned int other = grid.connections[i];
          if (!grid.is_active(other) && prism_of_node[other] == GridMesh::no_cell)
          {
            prism_of_node[other] = node_of_prism.size();
            node_of_prism.push_back(other);
          }
          if (prism_of_node[other] != GridMesh::no_cell && prism_of_node[other] > cell)
          {
            prisms.connections.push_back({cell, prism_of_node[other]});
            cells.links.push_back({cell, i});
          }
        }
      }

      for (const unsigned int number : node_of_prism)
      {
        const Node &node = grid.nodes[number];
        prisms.cells.push_back({node.stack, node.bottom, node.top, grid.centres[node.stack]});
      }
      prisms.n_beyond = node_of_prism.size() - cells.n_cells();
      prisms.name = [&grid, node_of_prism](const unsigned int prism)
      { return "the cell in " + grid.place(node_of_prism[prism]); };
      return prisms;
    }

    void make_free_cells(const Grid &grid, const std::vector<bool> &is_used, GridMesh &cells)
    {
      const mesh::Prisms prisms = stepped_prisms(grid, cells);
      cells.is_cut = prisms.n_beyond > 0;
      cells.free = std::make_shared<const mesh::FreeCells>(mesh::make_free_cells(prisms));
      for (const unsigned int link : cells.free->unmatched)
        if (is_used[cells.links[link].connection])
          throw InputError("water passes between " + prisms.name(prisms.connections[link][0]) + " and " +
                           prisms.name(prisms.connections[link][1]) +
                           ", but their polygons neither overlap nor share an edge. Correct their vertices.");
    }
  } // namespace

  GridMesh make_grid_mesh(const Grid &grid, const std::vector<bool> &is_chosen, const std::vector<bool> &is_used)
  try
  {
    GridMesh cells;
    cells.cell_of_node.assign(grid.n_nodes(), GridMesh::no_cell);
    for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      if (is_chosen[node])
      {
        cells.cell_of_node[node] = cells.n_cells();
        cells.node_of_cell.push_back(node);
      }
    if (cells.n_cells() == 0)
      throw InputError("none of the cells holds water.");
    grid.has_plain_cells ? make_plain_cells(grid, cells) : make_free_cells(grid, is_used, cells);
    return cells;
  }
  catch (const InputError &error)
  {
    throw InputError(grid.name + ": " + error.what());
  }
} // namespace ventcel::modflow
