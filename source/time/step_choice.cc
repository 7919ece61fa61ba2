#include <ventcel/base/limits.h>
#include <ventcel/time/step_choice.h>

#include <algorithm>
#include <cmath>
#include <numeric>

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
      return schedule.steps[period][schedule.is_single ? 0 : subdomain] /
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
    const double unit = std::lcm(std::max(aligning_steps(begin, end, output_times), 1U), windows);
    return unit * std::max(std::ceil(std::min<double>(count, 2. * limits::steps) / unit - 1e-9), 1.);
  }

  Schedule StepChoice::first(const std::vector<double> &counts) const
  {
    const bool is_single = costs.of_single.has_value();
    Rates rates;
    for (std::size_t p = 0; p < pieces.size(); ++p)
      rates.emplace_back(samples.n_subdomains, counts[p] / (pieces[p].end - pieces[p].begin));
    return from_rates(rates, is_single);
  }

  Schedule StepChoice::scaled(Schedule schedule, const double factor, const double idle_until) const
  {
    for (std::size_t period = 0; period < schedule.ends.size(); ++period)
      for (unsigned int &n : schedule.steps[period])
        n = whole_count(schedule.ends[period] <= idle_until ? 1 : factor * n, schedule.begin(period),
                        schedule.ends[period]);
    return schedule;
  }

  StepChoice::Rates StepChoice::needed_rates(const Schedule &present, const std::vector<Differences> &errors,
                                             const double target, const bool as_one) const
  {
    // An error counts against the piece in which it is seen.
    const unsigned int n = samples.n_subdomains;
    Rates rates(pieces.size(), std::vector<double>(n));
    std::vector<bool> keeps_steps(pieces.size());
    for (std::size_t k = 0, p = 0; k < errors.size(); ++k)
    {
      while (p + 1 < pieces.size() && samples.times[k] > pieces[p].end * (1 + 1e-9))
        ++p;
      std::vector<double> for_field(n), for_points(n);
      for (unsigned int s = 0; s < n; ++s)
      {
        const double rate = rate_at(present, samples.times[k], s);
        for_field[s] = rate * std::pow(errors[k].field[s] / target, 1. / order);
        for_points[s] = rate * std::pow(errors[k].points[s] / target, 1. / order);
      }

      // A point's error may come from any subdomain, so all take more steps in the field's proportions.
      std::vector<double> needed =
        cheapest_rates(for_field, as_one ? std::vector<double>() : costs.of_subdomains, order);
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

  Schedule StepChoice::from_rates(const Rates &rates, const bool is_single) const
  {
    const std::vector<double> &weights = costs.of_subdomains;
    const auto steps_of = [&](const std::vector<double> &some, const double length)
    {
      return length * std::inner_product(some.begin(), some.end(), weights.begin(), 0.) /
             std::accumulate(weights.begin(), weights.end(), 0.);
    };

    Schedule schedule;
    schedule.is_single = is_single;
    for (std::size_t p = 0; p < pieces.size();)
    {
      const double begin = pieces[p].begin;
      double end = pieces[p].end;
      std::vector<double> own = rates[p];
      for (++p; p < pieces.size() && !pieces[p].follows_a_break; ++p)
      {
        std::vector<double> merged = own;
        raise_to(merged, rates[p]);
        const double apart = steps_of(own, end - begin) + steps_of(rates[p], pieces[p].end - end);
        const double extra = steps_of(merged, pieces[p].end - begin) - apart;
        if (extra > costs.factorization / (is_single ? 1 : costs.iteration) ||
            aligning_steps(begin, pieces[p].end, output_times) == 0)
          break;
        own = merged;
        end = pieces[p].end;
      }

      own.resize(is_single ? 1 : own.size());
      schedule.ends.push_back(end);
      std::vector<unsigned int> &steps = schedule.steps.emplace_back();
      for (const double rate : own)
        steps.push_back(whole_count(rate * (end - begin), begin, end));
    }
    return schedule;
  }

  Schedule StepChoice::cheapest(const Schedule &present, const std::vector<Differences> &errors,
                                const double target) const
  {
    Schedule local = from_rates(needed_rates(present, errors, target, false), false);
    if (!costs.of_single)
      return local;
    Schedule single = from_rates(needed_rates(present, errors, target, true), true);
    return samples.n_subdomains == 1 || cost(single) <= cost(local) ? std::move(single) : std::move(local);
  }

  double StepChoice::cost(const Schedule &schedule) const
  {
    // Filling the lanes takes about seven of the coarsest steps in each window.
    constexpr double steps_to_fill = 7;
    double total = 0;
    for (const std::vector<unsigned int> &steps : schedule.steps)
      if (schedule.is_single)
        total += *costs.of_single * (costs.factorization + steps[0]);
      else
      {
        const double fewest = *std::min_element(steps.begin(), steps.end());
        const double rounds =
          steps.size() == 1 ? 1 : costs.iteration * std::min(1 + steps_to_fill * windows / fewest, 4.);
        for (std::size_t s = 0; s < steps.size(); ++s)
          total += costs.of_subdomains[s] * (costs.factorization + rounds * steps[s]);
      }
    return total;
  }
} // namespace ventcel
