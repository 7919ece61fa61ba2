#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/time/step_search.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace ventcel
{
  namespace
  {
    /// The share of the tolerance to aim at: a miss costs a whole pass.
    constexpr double aim = 0.75;

    // Beyond these, two passes say little about the error of the finer one.
    constexpr double largest_difference = 0.15;
    constexpr double least_factor = 1.3;
    constexpr double largest_factor = 3.2;

    // Stiff problems and interfaces lose order. So an estimate relies on the second at most until three passes have
    // shown more, and never on more than the third.
    constexpr double assumed_order = 2;
    constexpr double highest_order = 3;

    constexpr unsigned int most_redesigns = 2;
    constexpr unsigned int most_passes = 16;
    constexpr double most_steps = 1e7;

    double total_steps(const Schedule &schedule)
    {
      double total = 0;
      for (const std::vector<unsigned int> &steps : schedule.steps)
        total += *std::max_element(steps.begin(), steps.end());
      return total;
    }

    /// The least ratio of two schedules' steps after a time.
    double least_ratio(const Schedule &fine, const Schedule &coarse, const double idle_until)
    {
      double least = HUGE_VAL;
      for (std::size_t period = 0; period < fine.ends.size(); ++period)
        for (std::size_t s = 0; s < fine.steps[period].size() && fine.ends[period] > idle_until; ++s)
          least = std::min(least, double(fine.steps[period][s]) / coarse.steps[period][s]);
      return least;
    }

    [[noreturn]] void give_up(const std::string &cause)
    {
      throw InputError("Time/Tolerance", "cannot be reached: " + cause);
    }
  } // namespace

  StepSearch::StepSearch(StepChoice choices, const double error_to_reach, SearchState start)
    : choice(std::move(choices))
    , state(std::move(start))
    , tolerance(error_to_reach)
  {
  }

  bool StepSearch::can_take_up(const SearchState &saved) const
  {
    const auto has_its_break = [&](const Piece &piece)
    {
      return piece.begin == 0 || !piece.follows_a_break ||
             std::binary_search(saved.schedule.ends.begin(), saved.schedule.ends.end(), piece.begin);
    };
    return std::all_of(choice.pieces.begin(), choice.pieces.end(), has_its_break) &&
           (saved.coarser.empty() || saved.coarser.front().fields.size() == choice.samples.times.size());
  }

  std::vector<Differences> StepSearch::differences() const
  {
    const std::vector<Samples> &coarse = state.coarser.empty() ? state.samples : state.coarser;
    const auto with_floor = [&](const double least_peak)
    {
      // Two passes may agree on a peak that lies between the steps of both. The doubt is the finer one's own error,
      // of which their difference would be this multiple.
      const double doubt_weight = std::pow(std::max(state.factor, least_factor), assumed_order) - 1;
      std::vector<Differences> list = compare(choice.samples, coarse, state.samples, least_peak);
      compare_peaks(choice.samples, coarse, state.samples, least_peak, least_peak_for(tolerance), doubt_weight, list);
      return list;
    };
    const std::vector<Differences> strict = with_floor(0);
    const double largest = counted_difference(strict);

    // A faint point may hold just a ripple of the mesh, which no steps resolve. So where its own digits would be
    // dear, a negligible error is enough.
    constexpr double few_steps = 1000;
    const bool is_cheap =
      total_steps(state.schedule) * std::max(std::pow(largest / tolerance, 1. / choice.order(state.schedule)), 1.) <
      few_steps;
    return is_cheap ? strict : with_floor(least_peak_for(tolerance));
  }

  void StepSearch::give_up_sudden_peaks()
  {
    const double many_steps = 100 / std::cbrt(tolerance);
    if (!choice.has_sudden_reactions || total_steps(state.schedule) < many_steps)
      return;
    for (std::size_t k = 0; k < state.coarser.size(); ++k)
      for (std::size_t i = 0; i < state.samples[k].peaks.size(); ++i)
        if (auto &[peak, is_rate, share] = state.samples[k].peaks[i]; is_rate)
        {
          const double height = std::abs(peak.value),
                       change = std::abs(peak.value - state.coarser[k].peaks.at(i).peak.value);
          peak.is_at_jump =
            peak.is_at_jump || std::max({change, peak.doubt, peak.ceiling.size - height}) > tolerance * height;
        }
  }

  bool StepSearch::zoom_in(const std::vector<Differences> &errors, const double idle_until)
  {
    // This takes a new pair of passes, and some must be left to converge.
    std::set<double> times;
    for (const Differences &error : errors)
      if ((error.hidden > tolerance && state.pass <= most_passes / (error.is_guess ? 4 : 2)) ||
          (error.is_of_peak && error.largest() > largest_difference / 3))
        times.insert(error.time);

    Schedule next = choice.scaled(state.schedule, 0.5, idle_until);
    const Schedule before = next;
    for (const double time : times)
      if (next.ends[next.period_at(time)] == before.ends[before.period_at(time)]) // only once in each period
        next = choice.graded(next, time).value_or(next);
    if (next.ends == before.ends)
      return false;
    state.n_redesigns = most_redesigns; // another design would have the long period again
    go_on_with(std::move(next), false, idle_until);
    return true;
  }

  double StepSearch::observed_order(const double difference) const
  {
    // With factors r and then s, the differences are in the ratio (r^q - 1) / (1 - s^-q). A little below is noise.
    const auto ratio = [&](const double q)
    { return (std::pow(state.last_factor, q) - 1) / (1 - std::pow(state.factor, -q)); };
    if (state.last_factor == 0)
      return state.order;
    const double full_order = choice.order(state.schedule);
    double order = full_order;
    while (order > 1.05 && ratio(order) * difference > state.last_difference)
      order -= 0.1;
    return order > full_order - 0.35 ? full_order : order;
  }

  bool StepSearch::give_up_local_steps(const double rounds)
  {
    // A pass that can be compared with the one before may be the last.
    const bool starts_pair = state.coarser.empty() && state.lower_degree.empty();
    const Schedule equal = choice.equalized(state.schedule);
    if (state.schedule.is_single || choice.costs.equal.empty() || (!starts_pair && std::isfinite(rounds)) ||
        choice.cost(state.schedule, rounds) < 1.5 * choice.cost(equal))
      return false;
    start_over(equal);
    return true;
  }

  bool StepSearch::start_over_with_more_steps()
  {
    constexpr double many_steps = 2000;
    if (total_steps(state.schedule) > many_steps)
      return false;
    start_over(choice.scaled(state.schedule, 4, 0));
    return true;
  }

  void StepSearch::start_over(Schedule next)
  {
    state.n_redesigns = most_redesigns;
    state.lower_degree.clear();
    state.finer.clear();
    estimate.reset();
    go_on_with(std::move(next), false, 0);
  }

  bool StepSearch::finish_pass()
  {
    if (!state.finer.empty())
    {
      const Schedule coarse = state.schedule;
      state.schedule.steps = state.finer_steps;
      state.factor = least_ratio(state.schedule, coarse, 0);
      state.coarser = std::exchange(state.samples, std::exchange(state.finer, {}));
      if (state.factor < least_factor) // too few steps to be halved
        state.coarser.clear();
    }

    const Schedule present = state.schedule;
    const bool has_pair = !state.coarser.empty();
    give_up_sudden_peaks();
    std::vector<Differences> errors = differences();
    const double difference = counted_difference(errors);
    double idle_until = 0;
    for (std::size_t k = 0; k + 1 < choice.samples.times.size() && errors[k].is_zero; ++k)
      idle_until = choice.samples.times[k];

    estimate.reset();
    if (!has_pair)
    {
      go_on_with(choice.scaled(present, 2, idle_until), true, idle_until);
      return false;
    }

    if (zoom_in(errors, idle_until))
      return false;

    state.order = observed_order(difference);
    const double order = state.order > 0 ? state.order : choice.order(present);
    const double safe_order = std::min(order, state.order > 0 ? highest_order : assumed_order);
    const bool is_reliable = difference <= std::max(largest_difference, tolerance) && state.factor <= largest_factor;
    estimate = difference / (std::pow(state.factor, safe_order) - 1);
    if (is_reliable && *estimate <= tolerance)
      return true;
    if (state.pass >= most_passes * (1 + state.degree))
      give_up("after " + std::to_string(state.pass) + " passes the error is still " + rounded_text(*estimate, 2) +
              ". Ask for less, and give data that jump in time as tables.");

    // The plan is for the likely error, with room for the caution of the next estimate.
    const double share = 1 / (std::pow(state.factor, order) - 1);
    const double target =
      aim * tolerance * (std::pow(2, std::min(order, highest_order)) - 1) / (std::pow(2, order) - 1);
    const double needed = std::pow(share * difference / target, 1 / order);
    if ((difference <= largest_difference ? needed : 1) * total_steps(present) > most_steps)
      give_up("it would take about " + rounded_text(needed * total_steps(present), 2) + " steps. Ask for less" +
              (choice.order(present) == 1 ? ", or set Time/Scheme = sdirk2." : "."));
    state.last_difference = difference;
    state.last_factor = is_reliable && difference < largest_difference / 3 ? state.factor : 0;

    // New proportions start a new pair. Going on takes one pass, or two if it has far to go.
    if (difference <= 2 * largest_difference && state.n_redesigns < most_redesigns &&
        order >= std::min<double>(choice.order(present), assumed_order))
    {
      for (Differences &at_a_time : errors)
        for (std::vector<double> *list : {&at_a_time.field, &at_a_time.points})
          for (double &error : *list)
            error *= share;
      std::stable_sort(errors.begin(), errors.end(),
                       [](const Differences &a, const Differences &b) { return a.time < b.time; });
      const Schedule best = choice.cheapest(present, errors, target, order);
      const Schedule half = choice.scaled(best, 0.5, idle_until);
      const auto cost_at = [&](const double factor) { return choice.cost(choice.scaled(present, factor, idle_until)); };
      const double going_on = cost_at(std::max(needed, least_factor)) + (needed > 3 ? cost_at(needed / 2) : 0);
      if (choice.cost(half) + choice.cost(choice.scaled(half, 2, idle_until)) < 0.95 * going_on)
      {
        ++state.n_redesigns;
        go_on_with(half, false, idle_until);
        return false;
      }
    }

    const double furthest = difference <= largest_difference && order == choice.order(present) ? HUGE_VAL : 3;
    const double factor = needed <= 3 ? std::max(needed, least_factor) : std::clamp(needed / 2, 1.5, furthest);
    go_on_with(choice.scaled(present, factor, idle_until), true, idle_until);
    return false;
  }

  void StepSearch::check_again()
  {
    state.finer = std::exchange(state.samples, {});
    state.finer_steps = state.schedule.steps;
    go_on_with(choice.scaled(state.schedule, 0.5, 0), false, 0);
  }

  void StepSearch::go_on_with(Schedule next, const bool is_refinement, const double idle_until)
  {
    state.factor = is_refinement ? least_ratio(next, state.schedule, idle_until) : 0;
    state.coarser = std::exchange(state.samples, {});
    if (!is_refinement)
    {
      state.coarser.clear();
      state.last_factor = 0;
    }
    if (next.is_single != state.schedule.is_single)
      state.order = 0;
    state.schedule = std::move(next);
    ++state.pass;
  }
} // namespace ventcel
