#include <ventcel/hybrid/stage_balance.h>

namespace ventcel
{
  StageBalance::StageBalance(const ElementSystem &system, const Stepper &stepper, const Stepper::Stores stores)
  {
    std::vector<double> sums(system.n_unknowns()), own;
    for (unsigned int element = 0; element < system.n_elements(); ++element)
    {
      own.assign(system.size(element), 0.);
      system.add_column_sums(element, own.data());
      for (unsigned int i = 0; i < own.size(); ++i)
        sums[system.unknowns_of(element)[i]] += own[i];
    }

    for (unsigned int unknown = 0; unknown < sums.size(); ++unknown)
      if (!system.auxiliary[unknown])
      {
        const unsigned int slot = stepper.slot(unknown < stores.first ? unknown : unknown + stores.count);
        if (system.counted[unknown])
          counted_slots.push_back(slot);
        if (sums[unknown] != 0)
          column_sums.emplace_back(slot, sums[unknown]);
      }
  }

  double StageBalance::supplied(const Stepper &stepper) const
  {
    double sum = 0;
    for (const unsigned int slot : counted_slots)
      sum += *stepper.lanes(slot);
    return sum;
  }

  double StageBalance::taken(const Stepper &stepper) const
  {
    double sum = 0;
    for (const auto &[slot, factor] : column_sums)
      sum += factor * *stepper.lanes(slot);
    return sum;
  }
} // namespace ventcel
