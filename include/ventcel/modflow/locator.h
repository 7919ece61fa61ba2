#pragma once

#include <ventcel/modflow/grid_mesh.h>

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

  private:
    struct Index;

    const Grid &grid;
    const GridMesh &cells;
    std::unique_ptr<const Index> index;
  };
} // namespace ventcel::modflow
