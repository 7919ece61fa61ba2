#pragma once

#include <ventcel/driver/dry_parts.h>
#include <ventcel/output/checkpoint.h>

namespace ventcel
{
  /// How far a pass has come. All ranks call it together.
  struct Progress
  {
    /// At t = 0, or where a checkpoint was saved. Throws InputError if that does not fit the equations, and for most
    /// faults in the formulas of time.
    template <int dim>
    Progress(const Equations<dim> &equations, std::optional<Checkpoint> saved);

    /// Takes the state into a period, or into new equations within one.
    template <int dim>
    void carry_into(const Equations<dim> &equations, std::size_t window);

    /// Whole on the root, but for the identity, the files and the search.
    template <int dim>
    Checkpoint checkpoint(const Equations<dim> &equations, Learnt for_next_window) const;

    State state;
    std::vector<Tally> tallies; ///< for each species
    DryParts dry_parts;
    Learnt learnt; ///< from a checkpoint, until a solver has taken it

  private:
    std::vector<bool> energy_is_bounded; ///< for each species: by its turnover
  };

  /// Throws InputError on all ranks, unless the checkpoint fits on each.
  template <int dim>
  void require_of_checkpoint(const bool fits, const Site<dim> &site)
  {
    if (site.communicator.maximum(!fits) > 0)
      throw InputError("The checkpoint in " + site.settings.output.directory.string() + " does not fit this case.");
  }
} // namespace ventcel
