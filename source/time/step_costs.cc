#include <ventcel/time/schedule.h>
#include <ventcel/time/step_costs.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  Effort expected_effort(const std::vector<unsigned int> &steps, const unsigned int n_stages,
                         const unsigned int given_windows, const bool may_be_stepwise)
  {
    const unsigned int n_windows = given_windows > 0 ? given_windows : may_be_stepwise ? automatic_windows(steps) : 1;
    if (steps.size() == 1)
      return {double(n_windows), 1};

    // A lone window takes six rounds or more. The more windows there are, the more each has learnt, and the better its
    // guess.
    if (may_be_stepwise && has_short_windows(steps, n_windows))
      return {double(n_windows),
              (1.2 + (4 + 0.8 * std::log2(steps.size())) / std::sqrt(n_windows)) * std::pow(n_stages, 0.1)};

    // Eight rounds in lanes cost about three, and filling the lanes about seven of the coarsest steps.
    const double fewest = *std::min_element(steps.begin(), steps.end());
    return {double(n_windows), std::min(3 * (1 + 7 * n_windows / fewest), 8.)};
  }

  double period_cost(const std::vector<SubdomainCost> &subdomains, const std::vector<unsigned int> &steps,
                     const unsigned int n_stages, const Effort &effort)
  {
    double total = 0;
    for (std::size_t s = 0; s < subdomains.size(); ++s)
    {
      const SubdomainCost &cost = subdomains[s];
      total += cost.setup + effort.n_windows * (cost.finish + effort.rounds * cost.restart) +
               effort.rounds * steps[s] * n_stages * cost.stage;
    }
    return total;
  }
} // namespace ventcel
