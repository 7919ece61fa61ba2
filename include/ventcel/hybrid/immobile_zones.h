#pragma once

#include <ventcel/hybrid/reactions.h>
#include <ventcel/hybrid/stepper.h>

namespace ventcel
{
  /// Eliminates the immobile zones from a stage of length h. With l = 1 / h + k_i, and g the right-hand side of a
  /// store,
  ///
  ///     c_i = (g + rate c) / (l w_i + rate)
  ///
  /// So the cell gains a share of g, and loses exchange_loss() times c.
  class ImmobileZones
  {
  public:
    /// For each cell; empty if there are no zones.
    static std::vector<double> exchange_loss(const HybridCells &mesh, const Reactions &reactions, double step);

    ImmobileZones() = default;
    ImmobileZones(const HybridCells &mesh, const Reactions &reactions, double step, const Stepper &stepper);

    /// Before the solve.
    void eliminate(Stepper &stepper) const;

    /// After it.
    void recover(Stepper &stepper) const;

  private:
    /// Of one zone in one cell.
    struct Factors
    {
      double passed; ///< to the cell, of g
      double kept;   ///< by the store, of g
      double taken;  ///< by the store, of c
    };

    /// Calls `visit(factors, the cell's value, the store's)` for each mode and lane.
    template <unsigned int width, typename Visit>
    void for_each_pair(Stepper &stepper, const Visit &visit) const;

    std::vector<Factors> factors;
    std::vector<unsigned int> cell_slots; ///< for each mode of those
    unsigned int n_modes = 1;
    unsigned int first_store_slot = 0;
  };
} // namespace ventcel
