#pragma once

#include <ventcel/hybrid/hybrid_cells.h>

#include <functional>

namespace ventcel
{
  /// An interface as a mesh of its own, with the coefficients of one side. Its cells are the shared faces, and have
  /// their modes.
  struct Surface : HybridCells
  {
    using HybridCells::HybridCells;

    explicit Surface(HybridCells mimetic)
      : HybridCells(std::move(mimetic))
    {
    }

    /// For each cell, the area with which its concentrations count in a norm. That of a cut through a fracture is what
    /// it would be in the rock. Empty for their own areas.
    std::vector<double> norm_areas;

    /// Unless it is mimetic: gives a cell of a copy its matrix, for the copy's flows and for `beta` times D and u.
    std::function<void(HybridCells &copy, unsigned int cell, double beta)> assemble;
  };
} // namespace ventcel
