#pragma once

#include <ventcel/measure/tally.h>

/// Whether a species' result can be trusted, from numbers alone. The manual has the same table.
namespace ventcel
{
  /// In the order in which a fault is reported.
  enum class Rule
  {
    convergence,    ///< every window has met its StoppingRule
    finite,         ///< so are all measurements
    growth,         ///< the energy that the interfaces have made, over what the data can have brought
    defect,         ///< the mass that they have made or lost, over the turnover
    runaway,        ///< how far c has left its bounds, over their size, once it has left the lower one
    negative_cells, ///< the mass of the cells below zero, over the largest mass
    excess_mass,    ///< the integral of w |c|, over the turnover
    excess_energy,  ///< the integral of w c^2 / 2, over what the data can have brought
    negative_total, ///< how far the total mass has gone below zero, over the largest
    unplaced,       ///< the mass that mending found no room for, over the largest
    moved,          ///< the mass that it moved, likewise
    overshoot,      ///< how far c has passed its upper bound, over the size of the bounds
    undershoot      ///< how far it has gone below zero, beyond the noise, over the largest c
  };

  struct Limits
  {
    double warns_above = HUGE_VAL;
    double fails_above = HUGE_VAL;
  };

  Limits limits_of(Rule rule);

  /// What is known of a species at the end, beside its Tally.
  struct Ending
  {
    Turnover given;    ///< to the whole run
    Turnover held;     ///< by the final state
    double mass = 0;   ///< of that state, with its signs
    ValueRange bounds; ///< that the data have set
    double noise = 0;  ///< what the iteration may leave of error, over the largest c

    bool has_solution = true; ///< see SpeciesState
    bool is_mended = false;   ///< whether what is reported is brought within the bounds
    bool has_stages = false;  ///< whether the time scheme can overshoot

    /// Whether only the data add to the integrals of w |c| and of w c^2.
    bool bounds_mass = true;
    bool bounds_energy = true;
  };

  struct Breach
  {
    Rule rule;
    double share;
    bool is_fault;
  };

  /// The share of the mass that mending has moved.
  double moved_share(const Tally &tally);

  /// In the order of Rule.
  std::vector<Breach> judge(const Tally &tally, const Ending &ending);
} // namespace ventcel
