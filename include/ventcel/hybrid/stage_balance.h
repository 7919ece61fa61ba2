#pragma once

#include <ventcel/hybrid/stepper.h>

namespace ventcel
{
  /// The sum of a system's equations over the rows of means, (column sums) . x = sum of b, in a stepper of one lane.
  class StageBalance
  {
  public:
    StageBalance() = default;

    /// The system's unknowns from `stores.first` on follow the stores in the stepper.
    StageBalance(const ElementSystem &system, const Stepper &stepper, Stepper::Stores stores);

    /// Before the solve: the sum of b.
    double supplied(const Stepper &stepper) const;

    /// After it: the left side.
    double taken(const Stepper &stepper) const;

  private:
    std::vector<unsigned int> counted_slots;
    std::vector<std::pair<unsigned int, double>> column_sums; ///< by slot
  };
} // namespace ventcel
