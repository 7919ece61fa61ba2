#pragma once

#include <ventcel/time/schedule.h>
#include <ventcel/time/time_error.h>

#include <optional>

namespace ventcel
{
  /// What steps cost, in any one unit.
  struct StepCosts
  {
    std::vector<double> of_subdomains; ///< one step of each, without the iteration
    std::optional<double> of_single;   ///< one step of one domain, where the run may take that
    double factorization = 25;         ///< in steps
    double iteration = 2;              ///< the cost of all rounds over that of one, once the lanes are full
  };

  /// Makes schedules for a run whose error goes with (step)^order.
  struct StepChoice
  {
    /// Equal steps in all subdomains, with at least these counts in the pieces.
    Schedule first(const std::vector<double> &counts) const;

    /// At least `factor` times the steps. Periods before `idle_until`, in which nothing happens, keep the fewest.
    Schedule scaled(Schedule schedule, double factor, double idle_until) const;

    /// The cheapest schedule with the `target` error, where `present` has these `errors` at the sample times.
    Schedule cheapest(const Schedule &present, const std::vector<Differences> &errors, double target) const;

    double cost(const Schedule &schedule) const;

    std::vector<Piece> pieces;
    SamplePlan samples;
    std::vector<double> output_times;
    StepCosts costs;
    unsigned int order = 2;
    unsigned int windows = 1; ///< divide every count

  private:
    /// Steps per time, for each piece and each subdomain.
    using Rates = std::vector<std::vector<double>>;

    Rates needed_rates(const Schedule &present, const std::vector<Differences> &errors, double target,
                       bool as_one) const;

    /// Merges pieces where their extra steps cost less than a factorization.
    Schedule from_rates(const Rates &rates, bool is_single) const;

    unsigned int whole_count(double count, double begin, double end) const;
  };
} // namespace ventcel
