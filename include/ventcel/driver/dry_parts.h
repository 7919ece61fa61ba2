#pragma once

#include <ventcel/driver/period_system.h>

namespace ventcel
{
  /// The solute of the ground above a water table: in the water that does not drain, and on the solids.
  ///
  /// In a flow step, storage changes a cell's capacity w by the specific yield alone. The rest of the change, J, comes
  /// at the step's beginning. J < 0 leaves with the cell's c, into a store that is well mixed. J > 0 comes back from
  /// there, and beyond that from ground that was never wet, which began at the initial value. Both decay.
  ///
  /// Every rank holds all of it, and all ranks call it together.
  template <int dim>
  class DryParts
  {
  public:
    using States = std::vector<std::vector<SubdomainState>>; ///< for each species, of this rank's subdomains

    explicit DryParts(const Plan<dim> &run_plan)
      : plan(run_plan)
    {
    }

    /// Brings the states at a `time` into a period, whose flow may begin there. The first call is for t = 0.
    void follow(const std::pair<double, double> &period, double time, const PeriodSystem<dim> &system, States &states);

    /// For a checkpoint. Empty where no water table moves.
    std::vector<double> saved() const;

    /// False if they do not fit the case.
    bool take_up(const std::vector<double> &numbers);

  private:
    /// Of one species in one cell, per bulk volume.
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

    /// In one cell. `media`, `c` and `mixings` are for each species.
    void exchange(const std::vector<std::shared_ptr<const Medium<dim>>> &media, unsigned int cell, double time,
                  const double *c, Mixing *mixings);

    const Plan<dim> &plan;
    std::vector<Store> stores; ///< for each cell, and each species in it
    double flow_end = 0;       ///< of the last flow step
    double exchange_time = 0;  ///< of the last exchange
  };
} // namespace ventcel
