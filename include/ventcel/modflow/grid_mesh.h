#pragma once

#include <ventcel/mesh/cell_list.h>
#include <ventcel/modflow/grid.h>

namespace ventcel::modflow
{
  /// A grid's nodes as hexahedra and prisms with upright edges, in the nodes' order. MODFLOW's layers are stepped;
  /// here each corner has the mean thickness and height of the cells around it, so that neighbours match.
  struct GridMesh : mesh::CellList
  {
    static constexpr unsigned int no_cell = mesh::no_vertex;

    std::vector<unsigned int> node_of_cell;
    std::vector<unsigned int> cell_of_node; ///< or no_cell

    /// Pairs of an upper and a lower cell that are connected through pass-through nodes, and so share no vertices.
    std::vector<std::array<unsigned int, 2>> stacked_cells;
  };

  /// Throws InputError if a chosen node is no convex triangle or quadrilateral.
  GridMesh make_grid_mesh(const Grid &grid, const std::vector<bool> &is_chosen);
} // namespace ventcel::modflow
