#include <ventcel/measure/trust.h>

#include <limits>

namespace ventcel
{
  namespace
  {
    constexpr double never = HUGE_VAL;

    double mended_share(const double mass, const Tally &tally)
    {
      return mass == 0 ? 0 : mass / std::max(tally.mending.held, tally.largest_mass);
    }

    /// For the rules that apply.
    std::vector<std::pair<Rule, double>> shares(const Tally &tally, const Ending &ending)
    {
      const auto is_finite = [](const double value) { return std::isfinite(value); };
      std::vector<std::pair<Rule, double>> list = {
        {Rule::convergence, !tally.converged},
        {Rule::finite, !std::all_of(tally.last_row.begin(), tally.last_row.end(), is_finite)}};
      const auto add = [&](const Rule rule, const bool applies, const double share)
      {
        if (applies && ending.has_solution)
          list.emplace_back(rule, share);
      };

      const auto [low, high] = ending.bounds;
      const double size = std::max(std::abs(low), std::abs(high));
      const double above = (tally.maximum - high) / size, below = (low - tally.minimum) / size;
      const double supply = std::max(ending.given.energy_supply(), std::numeric_limits<double>::min());
      const bool is_raw = !ending.is_mended, is_positive = low >= 0 && tally.maximum > 0;

      add(Rule::growth, true, tally.evidence.growth.size);
      add(Rule::defect, true, tally.evidence.defect.size / ending.given.mass);
      add(Rule::runaway, is_raw && size > 0 && below > limits_of(Rule::overshoot).warns_above, std::max(above, below));
      add(Rule::negative_cells, is_raw && is_positive && size == HUGE_VAL,
          (ending.held.mass - ending.mass) / 2 / tally.largest_mass);
      add(Rule::excess_mass, is_raw && ending.bounds_mass, ending.held.mass / ending.given.mass);
      add(Rule::excess_energy, is_raw && ending.bounds_energy, ending.held.energy / supply);
      add(Rule::negative_total, ending.has_stages && low >= 0,
          -tally.least_mass / std::max(tally.largest_mass, ending.noise * ending.given.mass));
      add(Rule::unplaced, !is_raw, mended_share(tally.mending.unplaced, tally));
      add(Rule::moved, !is_raw, moved_share(tally));
      add(Rule::overshoot, is_raw && size > 0, above);
      add(Rule::undershoot, is_raw && is_positive, -tally.minimum / tally.maximum - ending.noise);
      return list;
    }
  } // namespace

  Limits limits_of(const Rule rule)
  {
    // clang-format off
    switch (rule)
    {
      case Rule::convergence:
      case Rule::finite:         return {never, 0};
      case Rule::growth:         return {never, 0.5};
      case Rule::defect:         return {0.01,  0.05};
      case Rule::runaway:
      case Rule::excess_mass:    return {never, 10};
      case Rule::negative_cells:
      case Rule::excess_energy:  return {never, 2};
      case Rule::negative_total:
      case Rule::unplaced:       return {never, 0.01};
      case Rule::moved:
      case Rule::overshoot:      return {0.05,  never};
      case Rule::undershoot:     return {0,     never};
    }
    // clang-format on
    return {};
  }

  double moved_share(const Tally &tally)
  {
    return mended_share(tally.mending.moved, tally);
  }

  std::vector<Breach> judge(const Tally &tally, const Ending &ending)
  {
    std::vector<Breach> breaches;
    for (const auto &[rule, share] : shares(tally, ending))
      if (const Limits limits = limits_of(rule); share > std::min(limits.warns_above, limits.fails_above))
        breaches.push_back({rule, share, share > limits.fails_above});
    return breaches;
  }
} // namespace ventcel
