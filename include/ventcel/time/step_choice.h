#pragma once

#include <ventcel/time/schedule.h>
#include <ventcel/time/step_costs.h>
#include <ventcel/time/time_error.h>
#include <ventcel/time/time_scheme.h>

#include <optional>

namespace ventcel
{
  /// The layouts that a search may take, of which there must be one.
  struct StepCosts
  {
    std::vector<SubdomainCost> local; ///< the subdomains of the samples, each with steps of its own; or empty
    std::vector<SubdomainCost> equal; ///< the cheapest parts for equal steps, often one; or empty

    /// A run that is resumed on other ranks may have a schedule for the layout that it lacks.
    const std::vector<SubdomainCost> &of(const bool is_single) const
    {
      return local.empty() || (is_single && !equal.empty()) ? equal : local;
    }
  };

  /// Makes schedules for a run whose error goes with (step)^order.
  struct StepChoice
  {
    /// Equal steps in all subdomains, with at least these counts in the pieces, and the scheme that promises to reach
    /// the `target` error at the least cost.
    Schedule first(const std::vector<double> &counts, double target) const;

    /// At least `factor` times the steps. Periods before `idle_until`, in which nothing happens, keep the fewest.
    Schedule scaled(Schedule schedule, double factor, double idle_until) const;

    /// The cheapest schedule with the `target` error, where `present` has these `errors` in the order of their times,
    /// which go with (step)^present_order.
    Schedule cheapest(const Schedule &present, const std::vector<Differences> &errors, double target,
                      double present_order) const;

    /// If the time lies early in the first period after a break: the schedule with that period cut into some that grow
    /// fourfold.
    std::optional<Schedule> graded(Schedule schedule, double time) const;

    /// With each period's largest count for all cells.
    static Schedule equalized(Schedule schedule);

    /// With the `rounds` that a pass has shown, or else with those to be expected.
    double cost(const Schedule &schedule, std::optional<double> rounds = {}) const;

    /// Of its scheme, on a smooth solution.
    unsigned int order(const Schedule &schedule) const { return schemes[schedule.scheme].degree() + 1; }

    std::vector<Piece> pieces;
    SamplePlan samples;
    std::vector<double> output_times;
    StepCosts costs;
    std::vector<TimeScheme> schemes = {TimeScheme::sdirk2()}; ///< by increasing order
    unsigned int windows = 0;                                 ///< divide every count; 0 if they are automatic
    bool may_be_stepwise = true;
    bool may_add_periods = true;
    bool has_sudden_reactions = false; ///< a rate jumps when a cell's precipitate appears or runs out

  private:
    /// Steps per time, for each piece and each subdomain.
    using Rates = std::vector<std::vector<double>>;

    Rates needed_rates(const Schedule &present, const std::vector<Differences> &errors, double target,
                       double present_order, bool as_one) const;

    /// Merges pieces where their extra steps cost less than a factorization.
    Schedule from_rates(const Rates &rates, bool is_single, unsigned int scheme) const;

    /// At least these counts, each a multiple of the smallest, so that all grids meet after each of its steps.
    std::vector<unsigned int> nested_counts(const std::vector<double> &counts, double begin, double end) const;

    unsigned int whole_count(double count, double begin, double end) const;
  };
} // namespace ventcel
