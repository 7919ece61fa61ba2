#pragma once

#include <ventcel/mesh/cell_list.h>
#include <ventcel/mesh/free_cells.h>
#include <ventcel/modflow/grid.h>

#include <memory>

namespace ventcel::modflow
{
  /// A grid's nodes as cells with upright sides, in the nodes' order.
  struct GridMesh
  {
    static constexpr unsigned int no_cell = mesh::no_vertex;

    /// One of Grid::connections, in the row of a cell's node.
    struct Link
    {
      unsigned int cell = 0;
      unsigned int connection = 0;
    };

    /// A face of a plain cell toward a node outside the grid's part.
    struct Cut
    {
      Link link;
      mesh::FaceVertices face;
    };

    unsigned int n_cells() const { return node_of_cell.size(); }

    std::vector<unsigned int> node_of_cell;
    std::vector<unsigned int> cell_of_node; ///< or no_cell
    bool is_cut = false;                    ///< whether a cell is connected to a node outside the grid's part

    /// If the grid has plain cells: hexahedra and prisms. MODFLOW's layers are stepped; here each corner has the mean
    /// thickness and height of the cells around it, so that neighbours match. The faces above and below pass-through
    /// nodes are joined.
    mesh::CellList plain;
    std::vector<Cut> cuts;

    /// Otherwise: MODFLOW's own stepped prisms.
    std::shared_ptr<const mesh::FreeCells> free;
    std::vector<Link> links; ///< for each of their connections
  };

  /// Throws InputError, led by the grid's name, if a chosen node has no proper shape, or if a connection that
  /// `is_used` leads to a node that it does not touch.
  GridMesh make_grid_mesh(const Grid &grid, const std::vector<bool> &is_chosen, const std::vector<bool> &is_used);

  /// Sets `plain` and `cuts`.
  void make_plain_cells(const Grid &grid, GridMesh &cells);
} // namespace ventcel::modflow
