#pragma once

namespace ventcel
{
  /// The value that water carries through a face.
  enum class Advection
  {
    centered, ///< the face's multiplier, as in the paper
    upwind,   ///< the cell's value where water leaves the cell

    /// Only as much of the cell's value as the bounds need with lumping: none up to a cell Peclet number of 2.
    minimal_upwind
  };

  /// Variants of the mixed hybrid scheme. With both upwinding and lumping, c keeps its bounds on box meshes.
  struct Discretization
  {
    Advection advection = Advection::centered;
    bool lumping = false; ///< integrate the flux mass matrix by the trapezoidal rule
  };

  /// What a boundary prescribes, with g its value.
  enum class BoundaryType : unsigned char
  {
    concentration, ///< c = g
    flux,          ///< total inward flux per area = g
    open           ///< water enters with c = g, and leaves with no diffusive flux
  };
} // namespace ventcel
