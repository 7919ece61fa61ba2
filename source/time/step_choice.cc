#include <ventcel/base/limits.h>
#include <ventcel/time/step_choice.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace ventcel
{
  namespace
  {
    /// No subdomain takes less than this share of another's steps: it could not even see what its neighbour sends.
    constexpr double least_share_of_steps = 1. / 64;

    double largest_of(const std::vector<double> &values)
    {
      return *std::max_element(values.begin(), values.end());
    }

    void raise_to(std::vector<double> &values, const std::vector<double> &least)
    {
      for (std::size_t s = 0; s < values.size(); ++s)
        values[s] = std::max(values[s], least[s]);
    }

    /// A subdomain's steps per time, just before a time.
    double rate_at(const Schedule &schedule, const double time, const unsigned int subdomain)
    {
      const std::size_t period =
        std::lower_bound(schedule.ends.begin(), schedule.ends.end() - 1, time * (1 - 1e-9)) - schedule.ends.begin();
      return schedule.steps[period][schedule.steps[period].size() == 1 ? 0 : subdomain] /
             (schedule.ends[period] - schedule.begin(period));
    }

    /// The rates r_s that minimize the sum of cost_s r_s, where the sum of ((unit_s / r_s)^order)^2 is 1.
    std::vector<double> cheapest_rates(const std::vector<double> &unit_rates, const std::vector<double> &costs,
                                       const double order)
    {
      const double scale = largest_of(unit_rates);
      std::vector<double> rates(unit_rates.size());
      double sum = 0;
      for (std::size_t s = 0; s < rates.size(); ++s)
        if (const double square = scale > 0 ? std::pow(unit_rates[s] / scale, 2 * order) : 0; square > 0)
        {
          rates[s] = costs.empty() ? 1 : std::pow(square / costs[s], 1 / (2 * order + 1));
          sum += square / std::pow(rates[s], 2 * order);
        }
      for (double &rate : rates)
        rate *= scale * std::pow(sum, 1 / (2 * order));
      return rates;
    }
  } // namespace

  unsigned int StepChoice::whole_count(const double count, const double begin, const double end) const
  {
    const double unit = std::lcm(std::max(aligning_steps(begin, end, output_times), 1U), std::max(windows, 1U));
    return unit * std::max(std::ceil(std::min<double>(count, 2. * limits::steps) / unit - 1e-9), 1.);
  }

  std::vector<unsigned int> StepChoice::nested_counts(const std::vector<double> &counts, const double begin,
                                                      const double end) const
  {
    const double least =
      std::max<double>(*std::min_element(counts.begin(), counts.end()), whole_count(1, begin, end) / 2.);
    std::vector<double> multiples;
    double needed = 0;
    for (const double count : counts)
    {
      multiples.push_back(std::max(std::round(count / least), 1.));
      needed = std::max(needed, count / multiples.back());
    }

    // Rounding the smallest count up may leave the others more than they need.
    const double base = whole_count(needed, begin, end);
    std::vector<unsigned int> steps(counts.size());
    for (std::size_t s = 0; s < steps.size(); ++s)
      steps[s] = base * std::max(std::ceil(std::min<double>(counts[s], 2. * limits::steps) / base - 1e-9), 1.);
    return steps;
  }

  Schedule StepChoice::first(const std::vector<double> &counts, const double target) const
  {
    const auto with_at_least = [&](const double fewest, const unsigned int scheme)
    {
      Rates rates;
      for (std::size_t p = 0; p < pieces.size(); ++p)
        rates.emplace_back(samples.n_subdomains, std::max(counts[p], fewest) / (pieces[p].end - pieces[p].begin));
      return from_rates(rates, !costs.equal.empty(), scheme);
    };

    // A usual solution has the error (8 / steps)^order, and the second pass has twice the steps of the first. Output
    // between steps is linear, so no scheme is of more than second order there.
    constexpr double usual_steps = 8;
    const bool meets_outputs = std::all_of(
      pieces.begin(), pieces.end(), [&](const Piece &piece) { return can_meet(piece.begin, piece.end, output_times); });
    unsigned int best = 0;
    double least_cost = HUGE_VAL;
    for (unsigned int scheme = 0; scheme < schemes.size(); ++scheme)
    {
      const double needed =
        usual_steps * std::pow(target, -1. / std::min(schemes[scheme].degree() + 1, meets_outputs ? 4U : 2U));
      if (const double own = cost(scaled(with_at_least(needed / 2, scheme), 2, 0)); own < least_cost)
        std::tie(best, least_cost) = std::pair(scheme, own);
    }

    // Steps are cheap beside a factorization, and a first pass with fewer would say little.
    return with_at_least(schemes[best].degree() < 3 ? 8 : 4, best);
  }

  Schedule StepChoice::scaled(Schedule schedule, const double factor, const double idle_until) const
  {
    for (std::size_t period = 0; period < schedule.ends.size(); ++period)
    {
      std::vector<unsigned int> &steps = schedule.steps[period];
      const bool is_idle = schedule.ends[period] <= idle_until;
      const double least = *std::min_element(steps.begin(), steps.end());
      const double base = whole_count(is_idle ? 1 : factor * least, schedule.begin(period), schedule.ends[period]);
      for (unsigned int &n : steps)
        n = base * (is_idle ? 1 : std::ceil(std::min(n / least, 2. * limits::steps / base)));
    }
    return schedule;
  }

  std::optional<Schedule> StepChoice::graded(Schedule schedule, const double time) const
  {
    constexpr double early = 0.126, shortest = 1e-5, fewest_steps = 4;
    const std::size_t period = schedule.period_at(time);
    const double begin = schedule.begin(period), end = schedule.ends[period];
    const auto piece = std::find_if(pieces.begin(), pieces.end(), [&](const Piece &one) { return one.begin == begin; });
    if (!may_add_periods || piece == pieces.end() || time - begin > early * (end - begin) ||
        end - begin < shortest * (piece->end - begin))
      return std::nullopt;

    // The cuts come before the first output, so that the steps after them can still meet all outputs.
    const auto output = std::upper_bound(output_times.begin(), output_times.end(), begin + 1e-9 * end);
    const double span = (output == output_times.end() ? end : std::min(*output, end)) - begin;
    std::vector<double> ends = {begin + span / 64, begin + span / 16, begin + span / 4};
    if (begin + span < end * (1 - 1e-9))
      ends.push_back(*output);
    ends.push_back(end);
    if (span / 64 < 1e-7 * begin) // too short to be told from the break
      return std::nullopt;

    std::vector<std::vector<unsigned int>> steps;
    for (std::size_t k = 0; k < ends.size(); ++k)
    {
      const double from = k == 0 ? begin : ends[k - 1];
      std::vector<double> counts;
      for (const unsigned int n : schedule.steps[period])
        counts.push_back(std::max(n * (ends[k] - from) / (end - begin), fewest_steps));
      steps.push_back(nested_counts(counts, from, ends[k]));
    }
    schedule.ends.insert(schedule.ends.erase(schedule.ends.begin() + period), ends.begin(), ends.end());
    schedule.steps.insert(schedule.steps.erase(schedule.steps.begin() + period), steps.begin(), steps.end());
    return schedule;
  }

  Schedule StepChoice::equalized(Schedule schedule)
  {
    for (std::vector<unsigned int> &steps : schedule.steps)
      steps = {*std::max_element(steps.begin(), steps.end())};
    schedule.is_single = true;
    return schedule;
  }

  StepChoice::Rates StepChoice::needed_rates(const Schedule &present, const std::vector<Differences> &errors,
                                             const double target, const double present_order, const bool as_one) const
  {
    std::vector<double> weights;
    for (std::size_t s = 0; s < costs.local.size() && !as_one; ++s)
      weights.push_back(costs.local[s].stage);

    // An error counts against the piece in which it is seen.
    const unsigned int n = samples.n_subdomains;
    Rates rates(pieces.size(), std::vector<double>(n));
    std::vector<bool> keeps_steps(pieces.size());
    for (std::size_t k = 0, p = 0; k < errors.size(); ++k)
    {
      while (p + 1 < pieces.size() && errors[k].time > pieces[p].end * (1 + 1e-9))
        ++p;
      std::vector<double> for_field(n), for_points(n);
      const unsigned int worst =
        std::max_element(errors[k].field.begin(), errors[k].field.end()) - errors[k].field.begin();
      for (unsigned int s = 0; s < n; ++s)
      {
        const double rate = rate_at(present, errors[k].time, s);
        // With equal steps, much of a small error has come over from the subdomain with the largest.
        const double error = errors[k].field[s], largest = errors[k].field[worst];
        const bool has_equal_steps = rate == rate_at(present, errors[k].time, worst);
        const double own_share = !as_one && has_equal_steps && error < largest ? std::sqrt(error / largest) : 1;
        for_field[s] = rate * std::pow(own_share * error / target, 1 / present_order);
        for_points[s] = rate * std::pow(errors[k].points[s] / target, 1 / present_order);
      }

      // A point's error may come from any subdomain, so all take more steps in the field's proportions.
      std::vector<double> needed = cheapest_rates(for_field, weights, present_order);
      if (const double most = largest_of(needed); most > 0)
        for (double &rate : needed)
          rate *= std::max(largest_of(for_points) / most, 1.);
      raise_to(needed, for_points);
      raise_to(needed, std::vector<double>(n, largest_of(needed) * (as_one ? 1 : least_share_of_steps)));
      raise_to(rates[p], needed);

      // While an error is too large, no piece before it gives up steps: it may have been carried from there.
      for (std::size_t earlier = 0; earlier < p && errors[k].largest() > target; ++earlier)
        keeps_steps[earlier] = true;
    }

    for (std::size_t p = 0; p < pieces.size(); ++p)
    {
      double most_now = 0;
      for (unsigned int s = 0; s < n; ++s)
        most_now = std::max(most_now, rate_at(present, pieces[p].end, s));
      if (const double most = largest_of(rates[p]); keeps_steps[p] && most > 0)
        for (double &rate : rates[p])
          rate *= std::max(most_now / most, 1.);
    }

    // Between two breaks the solution slows down, so the steps only grow.
    for (std::size_t p = pieces.size() - 1; p > 0; --p)
      if (!pieces[p].follows_a_break)
        raise_to(rates[p - 1], rates[p]);
    return rates;
  }

  Schedule StepChoice::from_rates(const Rates &rates, const bool is_single, const unsigned int scheme) const
  {
    const std::vector<SubdomainCost> &parts = costs.of(is_single);
    const double solves_in_step = schemes[scheme].n_stages() * (parts.size() == 1 ? 1 : 2);
    const auto cost_of = [&](const std::vector<double> &some, const double length)
    {
      double total = 0;
      for (std::size_t s = 0; s < parts.size(); ++s)
        total += parts[s].setup + parts[s].stage * solves_in_step * length * some[is_single ? 0 : s];
      return total;
    };

    Schedule schedule;
    schedule.is_single = is_single;
    schedule.scheme = scheme;
    for (std::size_t p = 0; p < pieces.size();)
    {
      const double begin = pieces[p].begin;
      double end = pieces[p].end;
      std::vector<double> own = rates[p];
      for (++p; p < pieces.size() && !pieces[p].follows_a_break; ++p)
      {
        std::vector<double> merged = own;
        raise_to(merged, rates[p]);
        const double apart = cost_of(own, end - begin) + cost_of(rates[p], pieces[p].end - end);
        if (cost_of(merged, pieces[p].end - begin) > apart || aligning_steps(begin, pieces[p].end, output_times) == 0)
          break;
        own = merged;
        end = pieces[p].end;
      }

      own.resize(is_single ? 1 : own.size());
      schedule.ends.push_back(end);
      for (double &rate : own)
        rate *= end - begin;
      schedule.steps.push_back(nested_counts(own, begin, end));
    }
    return schedule;
  }

  Schedule StepChoice::cheapest(const Schedule &present, const std::vector<Differences> &errors, const double target,
                                const double present_order) const
  {

    const auto design = [&](const bool as_one)
    { return from_rates(needed_rates(present, errors, target, present_order, as_one), as_one, present.scheme); };
    if (costs.equal.empty() || costs.local.empty())
      return design(costs.local.empty());

    // The cost of local steps is the less certain, so they must promise a clear gain.
    Schedule local = design(false), equal = design(true);
    return 1.1 * cost(local) < cost(equal) ? std::move(local) : std::move(equal);
  }

  double StepChoice::cost(const Schedule &schedule, const std::optional<double> rounds) const
  {
    const std::vector<SubdomainCost> &parts = costs.of(schedule.is_single);
    const unsigned int n_stages = schemes[schedule.scheme].n_stages();
    double total = 0;
    for (std::vector<unsigned int> steps : schedule.steps)
    {
      steps.resize(parts.size(), steps.front());
      Effort effort = expected_effort(steps, n_stages, windows, may_be_stepwise);
      effort.rounds = rounds.value_or(effort.rounds);
      total += period_cost(parts, steps, n_stages, effort);
    }
    return total;
  }
} // namespace ventcel
