#pragma once

#include <vector>

/// A model of the time that a run takes, in any one unit.
namespace ventcel
{
  struct SubdomainCost
  {
    double stage = 1;   ///< one solve
    double setup = 0;   ///< in each period: its matrix, its conditions and its factors
    double restart = 0; ///< in each round of a window
    double finish = 0;  ///< at the end of each window
  };

  /// The windows of a period, and how often each of them is solved.
  struct Effort
  {
    double n_windows = 1;
    double rounds = 1; ///< where lanes share a solve, as many rounds of one lane as take the same time
  };

  /// For a period with these steps in its subdomains. `given_windows` is 0 if they are automatic.
  Effort expected_effort(const std::vector<unsigned int> &steps, unsigned int n_stages, unsigned int given_windows,
                         bool may_be_stepwise);

  double period_cost(const std::vector<SubdomainCost> &subdomains, const std::vector<unsigned int> &steps,
                     unsigned int n_stages, const Effort &effort);
} // namespace ventcel
