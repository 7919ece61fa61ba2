#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/base/value_range.h>

#include <functional>
#include <vector>

/// No linear scheme of second order keeps the bounds of c. So the state is left alone, and what is reported is mended.

namespace ventcel
{
  /// What that has taken, in masses without signs.
  struct Mending
  {
    double moved = 0;
    double unplaced = 0; ///< for which no cell had room
    double held = 0;     ///< by all cells
    unsigned int worst_cell = 0;

    /// Keeps the largest of each.
    void include(const Mending &other)
    {
      worst_cell = other.moved > moved ? other.worst_cell : worst_cell;
      moved = std::max(moved, other.moved);
      unplaced = std::max(unplaced, other.unplaced);
      held = std::max(held, other.held);
    }
  };

  /// The cells among which mass may move.
  struct MendedCells
  {
    std::vector<double> capacities; ///< |K| w; zero for a cell that keeps its value
    const std::vector<unsigned int> &materials;
    std::function<void(unsigned int cell, std::vector<unsigned int> &list)> list_neighbours;
  };

  /// Brings the cells' means within the bounds, and keeps their mass. Each cell that is outside takes what it lacks
  /// from the neighbours of its material, in proportion to their room, and passes any rest on to them. What is left
  /// after some sweeps is shared by the material's cells, and then by all.
  Mending mend(std::vector<double> &means, const ValueRange &bounds, const MendedCells &cells);
} // namespace ventcel
