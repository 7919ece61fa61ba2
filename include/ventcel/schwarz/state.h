#pragma once

#include <ventcel/schwarz/subdomain.h>
#include <ventcel/schwarz/turnover.h>

namespace ventcel
{
  /// What a species carries from one window to the next.
  struct SpeciesState
  {
    std::vector<SubdomainState> subdomains; ///< of this rank
    Turnover turnover;                      ///< of the run so far

    /// False after a random guess in a case without data. All that it holds is then the error of the iteration, and no
    /// misfit can be measured against that.
    bool has_solution = true;
  };

  /// For each species.
  using State = std::vector<SpeciesState>;
} // namespace ventcel
