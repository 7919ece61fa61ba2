#pragma once

#include <ventcel/hybrid/hybrid_cells.h>

#include <functional>

namespace ventcel
{
  /// The sorbed amount per volume, for c >= 0. It starts at zero, and never falls.
  using SorbedAmount = std::function<double(double c)>;

  /// One immobile zone in one cell: w_i (dc_i/dt + k_i c_i) = rate (c - c_i). Its store holds w_i c_i.
  struct ImmobileCell
  {
    unsigned int cell = 0;
    unsigned int zone = 0;
    double wet_share = 1; ///< of the cell; the rest is per volume of that part
    double capacity = 0;
    double decay_rate = 0;
    double exchange_rate = 0;
  };

  /// A cell whose amount is not just w c, or whose loss is not just k times that. It has three stores.
  struct NonlinearCell
  {
    enum Store : unsigned int
    {
      sorbed,      ///< per wet volume, with what the iteration has left over
      precipitate, ///< per volume
      loss,        ///< the rate of zero-order decay, per volume
      n_stores
    };

    unsigned int cell = 0;
    double wet_share = 1;
    double decay_rate = 0;      ///< of the stores
    double zero_order_rate = 0; ///< per wet volume
    double limit = HUGE_VAL;    ///< of the sum of the isotopes' c
    std::shared_ptr<const SorbedAmount> isotherm{};
  };

  /// A polynomial on a cell, beside c.
  struct Store
  {
    unsigned int cell = 0;
    double mass = 0;  ///< for a mean of 1
    double decay = 0; ///< likewise, the mass that is lost per time
  };

  /// What one species does in some cells, beyond w c and its decay. Its state is one vector:
  ///
  ///     the unknowns of the cells | the modes of each store | what Amounts remembers | ground_capacities
  struct Reactions
  {
    std::vector<ImmobileCell> immobile;   ///< the same cells and zones for all species
    std::vector<NonlinearCell> nonlinear; ///< increasing; the same cells for all isotopes of an element
    std::vector<double> limit_modes;      ///< for each of those, the limit's modes but the first; empty if all are zero

    unsigned int element = invalid_index; ///< species with the same one share the limit
    double tolerance = 1e-8;              ///< of the nonlinear iteration, as a share of the largest c

    /// Porosity times retardation for each cell, if they may change in time.
    std::vector<double> ground_capacities;

    std::size_t n_stores() const { return immobile.size() + NonlinearCell::n_stores * nonlinear.size(); }

    /// The number of a store of `nonlinear[i]`. Those of the immobile zones come first.
    std::size_t store(const std::size_t i, const NonlinearCell::Store kind) const
    {
      return immobile.size() + NonlinearCell::n_stores * i + kind;
    }

    std::vector<Store> stores(const HybridCells &mesh) const;

    /// The place in the state of a store's mean, which its other modes follow.
    static std::size_t unknown(const HybridCells &mesh, const std::size_t store_number)
    {
      return mesh.n_unknowns() + store_number * mesh.modes.cell;
    }

    /// Of the cells and the stores.
    std::size_t n_unknowns(const HybridCells &mesh) const { return unknown(mesh, n_stores()); }

    std::size_t state_size(const HybridCells &mesh) const;

    /// Makes a state of the cells' unknowns. Sorption is in equilibrium with them, and the other stores are empty.
    void complete_state(const HybridCells &mesh, std::vector<double> &state) const;

    /// Takes up the state of another period, which may have had other held cells and other ground_capacities. The
    /// amounts stay.
    void take_up(const HybridCells &mesh, std::vector<double> &state) const;
  };
} // namespace ventcel
