#pragma once

#include <ventcel/mesh/cell_list.h>
#include <ventcel/modflow/grid.h>

namespace ventcel::modflow
{
  /// A grid's nodes as hexahedra and prisms with upright edges, in the nodes' order. MODFLOW's layers are stepped;
  /// here each corner has the mean thickness and height of the cells around it, so that neighbours match.
  /// The faces above and below pass-through nodes are joined.
  struct GridMesh : mesh::CellList
  {
    static constexpr unsigned int no_cell = mesh::no_vertex;

    std::vector<unsigned int> node_of_cell;
    std::vector<unsigned int> cell_of_node; ///< or no_cell
  };

  /// Throws InputError if a chosen node is no convex triangle or quadrilateral.
  GridMesh make_grid_mesh(const Grid &grid, const std::vector<bool> &is_chosen);
} // namespace ventcel::modflow
