#pragma once

#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/hybrid/load.h>

#include <memory>

namespace ventcel
{
  /// A subdomain's end of an interface. Both ends list the faces in the same order.
  struct Link
  {
    unsigned int neighbour = 0;
    unsigned int interface = 0;
    std::vector<CellFace> faces;

    /// The interface as a mesh of its own, whose cells are these faces, with the coefficients of each side.
    std::shared_ptr<const HybridCells> own_side;
    std::shared_ptr<const HybridCells> other_side;
  };

  /// The faces that a subdomain has on one boundary.
  struct BoundaryPart
  {
    unsigned int boundary = 0;
    std::vector<CellFace> faces;
  };

  /// The concentration at an output point, as a function of its cell's unknowns.
  struct Probe
  {
    unsigned int point = 0;
    unsigned int cell = 0;
    CellForm form{};
  };

  /// All that the time loop knows about a subdomain, in flat arrays.
  struct Subdomain
  {
    unsigned int number = 0;
    HybridCells mesh;
    std::vector<unsigned int> materials; ///< for each cell
    std::vector<Load> sources;
    std::vector<Load> boundary_values;
    std::vector<BoundaryPart> boundaries;
    std::vector<Probe> probes;
    std::vector<Link> links; ///< by increasing neighbour

    /// For each unknown: whether a step can do without it. It needs the cell values, and the multipliers of the
    /// cells that hold a probe or touch a boundary or an interface.
    std::vector<unsigned char> auxiliary_unknowns() const;
  };

  /// What a subdomain carries from one time window to the next.
  struct SubdomainState
  {
    std::vector<double> unknowns;       ///< c, then lambda
    std::vector<double> interface_data; ///< zeta on the last step, link after link: the next first guess
  };
} // namespace ventcel
