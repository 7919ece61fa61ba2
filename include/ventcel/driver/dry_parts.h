#pragma once

#include <ventcel/driver/equations.h>

namespace ventcel
{
  /// The solute of the ground above a water table: in the water that does not drain, and on the solids.
  ///
  /// In a flow step, storage changes a cell's capacity w by the specific yield alone. The rest of the change, J, comes
  /// at the step's beginning. J < 0 leaves with the cell's c, into a store that is well mixed. J > 0 comes back from
  /// there, and beyond that from ground that was never wet, which began at the initial value. Both decay.
  ///
  /// What an isotherm sorbs, and each immobile zone, is one more *pool* like that, with the wet share for w. A
  /// precipitate stays with its cell.
  ///
  /// Every rank holds all of it, and all ranks call it together.
  class DryParts
  {
  public:
    /// Brings the state at a `time` into equations, whose flow may begin there. The first call is for t = 0.
    template <int dim>
    void follow(const Equations<dim> &equations, double time, State &state);

    /// For a checkpoint. Empty where no water table moves.
    std::vector<double> saved() const;

    /// False if they do not fit.
    template <int dim>
    bool take_up(const std::vector<double> &numbers, const Equations<dim> &equations);

  private:
    /// Of one species in one pool of a cell, per bulk volume.
    struct Store
    {
      double wet_capacity = 0; ///< w of the rest of the cell, at the end of the last flow step
      double capacity = 0;
      double amount = 0;
      double initial_value = 0;
    };

    /// c becomes `kept` c + `added`.
    struct Mixing
    {
      double kept = 1;
      double added = 0;
    };

    /// In one pool of a cell. `c` and `mixings` are for each species.
    template <int dim>
    void exchange(const Equations<dim> &equations, unsigned int pool, unsigned int cell, double time, const double *c,
                  Mixing *mixings);

    /// The amounts stay where porosity or retardation have changed.
    template <int dim>
    void follow_ground(const Equations<dim> &equations);

    std::vector<Store> stores; ///< for each pool, each cell, and each species in it
    double flow_end = 0;       ///< of the last flow step
    double exchange_time = 0;  ///< of the last exchange
  };
} // namespace ventcel
