#pragma once

#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/hybrid/load.h>
#include <ventcel/hybrid/reactions.h>
#include <ventcel/schwarz/surface.h>

#include <memory>

namespace ventcel
{
  /// A subdomain's end of an interface. Both ends list the faces in the same order.
  struct Link
  {
    unsigned int neighbour = 0;
    unsigned int interface = 0;
    std::vector<CellFace> faces;

    std::shared_ptr<const Surface> own_side;
    std::shared_ptr<const Surface> other_side;
  };

  /// A mass per time that is linear in the unknowns, such as what a well withdraws. Its column gets its integral.
  struct Rate
  {
    struct Term
    {
      unsigned int unknown;
      double coefficient;
    };

    unsigned int column = 0;
    std::vector<Term> terms;

    /// Adds `factor` times a form of one cell.
    void add(const HybridCells &mesh, unsigned int cell, const CellForm &form, double factor);
  };

  /// The concentration at an output point, as a function of its cell's unknowns.
  struct Probe // NOLINT(bugprone-exception-escape): moving a small_vector allocates nothing
  {
    unsigned int point = 0;
    unsigned int cell = 0;
    CellForm form{};

    std::array<double, 3> reference{}; ///< the point's coordinates in the reference cell
  };

  /// All that the time loop knows about a subdomain, in flat arrays.
  struct Subdomain
  {
    unsigned int number = 0;
    HybridCells mesh;
    std::vector<unsigned int> materials; ///< for each cell
    std::vector<Load> loads;             ///< the values on supplies are the held concentrations
    std::vector<Rate> rates;
    std::vector<Probe> probes;
    std::vector<Link> links; ///< by increasing neighbour

    /// What c may reach beside the initial values and the loads: zero, where there is decay or clean water, and
    /// infinity, where water leaves its solute behind.
    ValueRange bounds;

    std::vector<unsigned int> dry_cells{}; ///< increasing; their c counts for no extreme

    Reactions reactions{};

    /// Those at which c is given: with FaceRule::fixed, or on the rim of the held cells.
    std::vector<CellFace> fixed_faces() const;

    /// For each unknown: whether a step can do without it. It needs the cell values, the unknowns of loads and
    /// rates, and the multipliers of the cells that hold a probe or touch an interface or a fixed face.
    std::vector<unsigned char> auxiliary_unknowns() const;
  };

  /// What a subdomain carries from one time window to the next.
  struct SubdomainState
  {
    std::vector<double> unknowns;       ///< as HybridCells orders them, and then what Reactions adds
    std::vector<double> interface_data; ///< zeta on the last step, link after link: the next first guess
    ValueRange bounds{};                ///< of its data so far
  };
} // namespace ventcel
