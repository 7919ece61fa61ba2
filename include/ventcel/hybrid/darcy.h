#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/hybrid/hybrid_cells.h>

#include <limits>

namespace ventcel
{
  /// Steady flow on one rank's cells: U = B (h - lambda), and the sum of a cell's U_E is its source.
  /// No water passes a boundary face that is not listed. Each piece of the mesh needs a head.
  struct DarcySystem
  {
    /// The outflow is conductance * (lambda - value). An infinite conductance fixes lambda.
    struct Head
    {
      CellFace face;
      double value = 0;
      double conductance = std::numeric_limits<double>::infinity();
    };

    struct Inflow
    {
      CellFace face;
      double rate = 0;
    };

    HybridCells mesh; ///< with the conductivity for B, and FaceRule::balance
    std::vector<Head> heads;
    std::vector<Inflow> inflows;
    std::vector<double> sources; ///< the water that enters each cell

    /// The numbers of the faces that each other rank has too, in an order that both use.
    std::map<unsigned int, std::vector<unsigned int>> shared_faces;

    /// The cells from this one on only join others. Their balance is measured by the water of those.
    unsigned int first_junction = invalid_index;
  };

  struct DarcyFlow
  {
    std::vector<double> heads;      ///< for each cell
    std::vector<double> face_heads; ///< laid out like HybridCells::flows
    std::vector<double> flows;      ///< likewise. What leaves a cell enters its neighbour exactly.

    /// The most that any rank's cell gains or loses, over the water that passes it.
    double imbalance = 0;
    unsigned int worst_cell = invalid_index; ///< if this rank has it
    unsigned int iterations = 0;

    bool balances() const { return imbalance <= 1e-8; }
  };

  enum class DarcyMethod
  {
    direct,   ///< on one rank
    multigrid ///< on any number
  };

  /// Conjugate gradients, preconditioned by the method, until each cell balances. The caller checks that they do.
  DarcyFlow solve_darcy(DarcySystem system, DarcyMethod method, const Communicator &communicator = {});
} // namespace ventcel
