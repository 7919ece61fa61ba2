#pragma once

#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/species_solver.h>

#include <algorithm>

namespace ventcel
{
  /// What the solve of a window has come to.
  struct WindowOutcome : IterationOutcome
  {
    struct OfSpecies
    {
      Turnover turnover;          ///< of the run so far
      std::vector<double> doubts; ///< for each interface
      std::vector<InterfaceBalance> balances;
    };

    /// The species with the largest doubt.
    std::size_t most_doubtful() const
    {
      const auto largest = [](const OfSpecies &one)
      { return one.doubts.empty() ? 0 : *std::max_element(one.doubts.begin(), one.doubts.end()); };
      return std::max_element(species.begin(), species.end(),
                              [&](const OfSpecies &a, const OfSpecies &b) { return largest(a) < largest(b); }) -
             species.begin();
    }

    std::vector<OfSpecies> species;
  };
} // namespace ventcel
