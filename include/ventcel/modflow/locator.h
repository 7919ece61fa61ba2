#pragma once

#include <ventcel/modflow/grid_mesh.h>

#include <functional>
#include <memory>
#include <optional>

namespace ventcel::modflow
{
  /// Finds the node at a point of the mesh. Any number of threads may use it at once.
  class Locator
  {
  public:
    /// Both must outlive this object.
    Locator(const Grid &model_grid, const GridMesh &grid_mesh);
    Locator(const Locator &) = delete;
    Locator &operator=(const Locator &) = delete;
    ~Locator();

    /// On a face, either of its nodes; above or below the mesh, the nearest. Nothing beside the mesh.
    std::optional<unsigned int> node_at(const mesh::Coordinates &point) const;

    /// Takes a point from MODFLOW's stepped layers to the same share of its node's height in the mesh.
    mesh::Coordinates in_mesh(const mesh::Coordinates &point) const;

  private:
    struct Index;

    /// With the heights of the node's cell at the point's x and y.
    using Visit = std::function<void(unsigned int node, double bottom, double top)>;
    void for_each_node_over(const mesh::Coordinates &point, const Visit &visit) const;

    const Grid &grid;
    const GridMesh &cells;
    std::unique_ptr<const Index> index;
  };
} // namespace ventcel::modflow
