#pragma once

#include <ventcel/modflow/grid_mesh.h>

#include <algorithm>
#include <memory>
#include <optional>

namespace ventcel::modflow
{
  /// Finds the cell at a point. Any number of threads may use it at once.
  class Locator
  {
  public:
    /// Both must outlive this object.
    Locator(const Grid &model_grid, const GridMesh &grid_mesh);
    Locator(const Locator &) = delete;
    Locator &operator=(const Locator &) = delete;
    ~Locator();

    /// On a face, either of its cells; above or below the mesh, the nearest. Nothing beside the mesh.
    std::optional<unsigned int> cell_at(const mesh::Coordinates &point) const;

    /// Those that have its x and y.
    std::vector<unsigned int> cells_over(const mesh::Coordinates &point) const;

    /// All that cell_at() may give inside a box, and some more.
    std::vector<unsigned int> cells_near(const mesh::Coordinates &lower, const mesh::Coordinates &upper) const;

    /// Takes a point from MODFLOW's stepped layers to the same share of its cell's height in the mesh.
    mesh::Coordinates in_mesh(const mesh::Coordinates &point) const;

  private:
    struct Index;

    /// A cell at the x and y of a point.
    struct Crossing
    {
      unsigned int cell = 0;
      double beside = 0; ///< how far outside its polygon the point is, in its widths; negative inside
      double bottom = 0;
      double top = 0;

      /// The same for the cell.
      double outside(const double z) const { return std::max(beside, std::max(bottom - z, z - top) / (top - bottom)); }
    };

    Crossing cross(unsigned int cell, const mesh::Coordinates &point) const;
    std::vector<Crossing> crossings(const mesh::Coordinates &point) const;

    const Grid &grid;
    const GridMesh &cells;
    std::unique_ptr<const Index> index;
  };
} // namespace ventcel::modflow
