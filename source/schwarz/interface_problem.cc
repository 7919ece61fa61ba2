#include <ventcel/base/assert.h>
#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/interface_problem.h>
#include <ventcel/schwarz/stage.h>

#include <utility>

namespace ventcel
{
  InterfaceProblem::InterfaceProblem(std::vector<Part> species, const Window &time_window, const std::size_t n_windows)
    : all_parts(std::move(species))
    , subdomains(all_parts.front().solver->subdomains)
    , window(time_window)
    , windows_in_run(n_windows)
    , solvers(subdomains.size())
  {
    for (Part &part : all_parts)
    {
      VENTCEL_ASSERT(part.solver->exchange.has_value(), "each species has entered the period");
      VENTCEL_ASSERT(part.start->subdomains.size() == subdomains.size(), "each subdomain has its state");
      part.offset = std::exchange(n_values, n_values + part.solver->exchange->size());
      part.turnover = part.start->turnover;
      for (std::size_t w = 0; w < solvers.size(); ++w)
        solvers[w].push_back(&part.solver->workers[w]->solver);
    }
  }

  InterfaceProblem::Vector InterfaceProblem::guess(const bool random) const
  {
    Vector zeta;
    zeta.reserve(n_values);
    for (const Part &part : all_parts)
    {
      const Exchange &exchange = *part.solver->exchange;
      const Vector own = random ? exchange.random_data() : exchange.continued_data(part.start->subdomains);
      zeta.insert(zeta.end(), own.begin(), own.end());
    }
    return zeta;
  }

  double InterfaceProblem::dot(const Vector &a, const Vector &b) const
  {
    double sum = 0;
    for (const Part &part : all_parts)
      sum += part.solver->exchange->dot(a.data() + part.offset, b.data() + part.offset);
    return sum;
  }

  void InterfaceProblem::begin(const unsigned int width, const Round mode)
  {
    for_each_task(subdomains.size(),
                  [&](const std::size_t w)
                  {
                    const TimeGrid grid{window.begin, window.end, window.steps[subdomains[w].number]};
                    for (const Part &part : all_parts)
                      part.solver->workers[w]->solver.stepper().begin(grid, width, mode != Round::linear_part);
                  });
  }

  void InterfaceProblem::step(const unsigned int worker, const LaneSteps &steps, const Round mode,
                              const unsigned int last_lane, const Vector &zeta)
  {
    const bool is_audited = mode == Round::recorded || (mode == Round::replayed && subdomains[worker].links.empty());
    for (std::size_t p = 0; p < all_parts.size() && mode != Round::linear_part; ++p)
    {
      auto &[solver, recorder, audit] = *all_parts[p].solver->workers[worker];
      const SubdomainState &initial = all_parts[p].start->subdomains[worker];
      for (unsigned int lane = 0; lane <= last_lane; ++lane)
        if (steps[lane] == 0)
          solver.start_lane(lane, initial.unknowns);
      if (steps[last_lane] == 0)
        recorder.start(last_lane, initial, window.snapshot_times);
      if (steps[last_lane] == 0 && is_audited)
        audit.start(last_lane);
    }

    const bool is_followed = mode != Round::linear_part && steps[last_lane] != invalid_index;
    const unsigned int n_stages = all_parts.front().solver->workers[worker]->solver.stepper().time_scheme().n_stages();
    for (unsigned int stage = 0; stage < n_stages; ++stage)
    {
      for (const Part &part : all_parts)
        part.solver->workers[worker]->solver.load_stage(
          steps, stage, zeta.data() + part.offset + part.solver->exchange->offset(worker));
      solve_stage(solvers[worker]);
      for (const Part &part : all_parts)
      {
        auto &[solver, recorder, audit] = *part.solver->workers[worker];
        if (is_followed)
          recorder.record(steps[last_lane]);
        if (is_followed && is_audited)
          audit.add(steps[last_lane]);
        if (mode != Round::replayed)
        {
          solver.form_outgoing();
          part.solver->exchange->post(worker, solver, steps);
        }
      }
    }
  }

  void InterfaceProblem::take_phase(const Wavefront &schedule, const std::size_t phase, const Round mode,
                                    const Vector &zeta)
  {
    busy.clear();
    std::size_t cell_steps = 0;
    for (unsigned int w = 0; w < subdomains.size(); ++w)
      if (const auto [first, end] = schedule.solves(subdomains[w].number, phase); first < end)
      {
        busy.push_back(w);
        cell_steps += std::size_t(end - first) * subdomains[w].mesh.n_cells() * all_parts.size();
      }

    const auto work = [&](const std::size_t i)
    {
      const unsigned int number = subdomains[busy[i]].number;
      const auto [first, end] = schedule.solves(number, phase);
      for (unsigned int solve = first; solve < end; ++solve)
        step(busy[i], schedule.lane_steps(number, solve), mode, schedule.n_rounds() - 1, zeta);
    };
    for_each_task(busy.size(), work, cell_steps > 1000);
  }

  std::vector<RoundNorms> InterfaceProblem::run(const Wavefront &schedule, const Round mode, Vector &zeta)
  {
    VENTCEL_ASSERT(mode != Round::replayed && zeta.size() == n_values, "a round passes on all the data");
    begin(schedule.n_rounds() == 1 ? 1 : max_lanes, mode);
    for (std::size_t phase = 0; phase < schedule.n_phases(); ++phase)
    {
      take_phase(schedule, phase, mode, zeta);
      for (const Part &part : all_parts)
        part.solver->exchange->deliver(zeta.data() + part.offset);
    }

    std::vector<RoundNorms> norms(schedule.n_rounds());
    for (Part &part : all_parts)
    {
      if (mode == Round::recorded)
        part.turnover = part.solver->turnover(part.start->turnover);
      const auto changes = part.solver->exchange->take_changes(schedule.n_rounds());
      for (std::size_t round = 0; round < norms.size(); ++round)
        judge(part, changes[round], norms[round]);
    }
    for (RoundNorms &round : norms)
      round = {std::sqrt(round.change), std::sqrt(round.size), round.misfit};
    return norms;
  }

  void InterfaceProblem::judge(Part &part, const std::vector<InterfaceChange> &changes, RoundNorms &squares) const
  {
    const auto ratio = [](const double some, const double whole) { return some == 0 ? 0 : some / whole; };
    part.misfits.clear();
    for (const InterfaceChange &interface : changes)
    {
      squares.change += interface.change_squared;
      squares.size += interface.size_squared;
      const double concentration = std::sqrt(interface.change_squared / interface.area);
      const double mass = mass_over_run(interface.mass_rate);
      const double misfit = std::max(ratio(concentration, part.turnover.largest), ratio(mass, part.turnover.mass));
      part.misfits.push_back(part.start->has_solution ? misfit : concentration);
      if (part.start->has_solution)
        squares.misfit = std::max(squares.misfit, misfit);
    }
  }

  void InterfaceProblem::begin_replay()
  {
    begin(1, Round::replayed);
    replayed_steps.assign(subdomains.size(), 0);
  }

  void InterfaceProblem::replay_until(const double time, const Vector &zeta, const AfterStep &after_step)
  {
    for_each_task(
      subdomains.size(),
      [&](const std::size_t w)
      {
        const double position = TimeGrid{window.begin, window.end, window.steps[subdomains[w].number]}.position(time);
        for (unsigned int &n = replayed_steps[w]; n == 0 || n < position; ++n)
        {
          step(w, {n}, Round::replayed, 0, zeta);
          if (after_step)
            after_step(w, n);
        }
      });
  }
} // namespace ventcel
