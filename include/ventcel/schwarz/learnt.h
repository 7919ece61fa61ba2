#pragma once

#include <cstdint>
#include <vector>

namespace ventcel
{
  /// What a StepIteration carries from one window to the next, in a form that suits any number of ranks.
  struct Learnt
  {
    std::vector<double> units; ///< of the species; empty if nothing has been learnt
    std::uint32_t n_differences = 0;
    std::uint32_t n_columns = 0;

    /// For each subdomain, its part of each backward difference, then of each column of Q, and then of Z.
    std::vector<std::vector<double>> parts;
  };
} // namespace ventcel
