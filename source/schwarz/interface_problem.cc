#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/interface_problem.h>

namespace ventcel
{
  InterfaceProblem::InterfaceProblem(const std::vector<std::unique_ptr<Worker>> &local_workers,
                                     const std::vector<SubdomainState> &initial_states, const Window &time_window,
                                     Exchange &links, const Past &before, const Communicator &ranks)
    : workers(local_workers)
    , states(initial_states)
    , window(time_window)
    , exchange(links)
    , past(before)
    , communicator(ranks)
  {
  }

  void InterfaceProblem::begin(const unsigned int width, const Round mode)
  {
    for_each_task(workers.size(),
                  [&](const std::size_t w)
                  {
                    SubdomainSolver &solver = workers[w]->solver;
                    const TimeGrid grid{window.begin, window.end, window.steps[solver.subdomain.number]};
                    solver.stepper().begin(grid, width, mode != Round::linear_part);
                  });
  }

  void InterfaceProblem::step(const unsigned int worker, const LaneSteps &steps, const Round mode,
                              const unsigned int last_lane, const Vector &zeta, const bool sends)
  {
    auto &[solver, recorder, audit] = *workers[worker];
    for (unsigned int lane = 0; lane <= last_lane; ++lane)
      if (steps[lane] == 0 && mode != Round::linear_part)
        solver.stepper().start_lane(lane, states[worker].unknowns);
    if (steps[last_lane] == 0 && mode == Round::recorded)
    {
      recorder.start(last_lane, states[worker].unknowns, window.snapshot_times);
      if (sends)
        audit.start(last_lane);
    }

    for (unsigned int stage = 0; stage < solver.stepper().time_scheme().n_stages(); ++stage)
    {
      solver.advance(steps, stage, zeta.data() + exchange.offset(worker));
      if (steps[last_lane] != invalid_index && mode == Round::recorded)
      {
        recorder.record(steps[last_lane]);
        if (sends)
          audit.add(steps[last_lane]);
      }
      if (sends)
      {
        solver.form_outgoing();
        exchange.post(worker, solver, steps);
      }
    }
  }

  std::vector<RoundNorms> InterfaceProblem::run(const Wavefront &schedule, const Round mode, Vector &zeta)
  {
    begin(schedule.n_rounds() == 1 ? 1 : max_lanes, mode);

    std::vector<unsigned int> busy;
    for (std::size_t phase = 0; phase < schedule.n_phases(); ++phase)
    {
      busy.clear();
      std::size_t cell_steps = 0;
      for (unsigned int w = 0; w < workers.size(); ++w)
      {
        const Subdomain &subdomain = workers[w]->solver.subdomain;
        if (const auto [first, end] = schedule.solves(subdomain.number, phase); first < end)
        {
          busy.push_back(w);
          cell_steps += std::size_t(end - first) * subdomain.mesh.n_cells();
        }
      }

      const auto work = [&](const std::size_t i)
      {
        SubdomainSolver &solver = workers[busy[i]]->solver;
        const auto [first, end] = schedule.solves(solver.subdomain.number, phase);
        for (unsigned int solve = first; solve < end; ++solve)
        {
          const LaneSteps steps = schedule.lane_steps(solver.subdomain.number, solve);
          step(busy[i], steps, mode, schedule.n_rounds() - 1, zeta, true);
        }
      };
      for_each_task(busy.size(), work, cell_steps > 1000);
      exchange.deliver(zeta);
    }

    const Turnover scale = mode == Round::recorded ? turnover() : Turnover();
    std::vector<RoundNorms> norms;
    for (const std::vector<InterfaceChange> &changes : exchange.take_changes(schedule.n_rounds()))
      norms.push_back(judge(changes, scale));
    return norms;
  }

  Turnover InterfaceProblem::turnover() const
  {
    std::vector<Turnover> parts(window.steps.size());
    for (const auto &worker : workers)
    {
      Turnover &part = parts[worker->solver.subdomain.number] = worker->audit.turnover();
      part.largest = std::max(-worker->recorder.minimum(), worker->recorder.maximum());
    }
    return total_turnover(past.turnover, parts, communicator);
  }

  RoundNorms InterfaceProblem::judge(const std::vector<InterfaceChange> &changes, const Turnover &scale)
  {
    const auto ratio = [](const double part, const double whole) { return part == 0 ? 0 : part / whole; };
    RoundNorms norms;
    interface_doubts.clear();
    for (const InterfaceChange &interface : changes)
    {
      norms.change += interface.change_squared;
      norms.size += interface.size_squared;
      const double concentration = std::sqrt(interface.change_squared / interface.area);
      const double mass = interface.mass_rate * (window.end - window.begin) * past.n_windows;
      interface_doubts.push_back(past.has_data ? std::max(ratio(concentration, scale.largest), ratio(mass, scale.mass))
                                               : concentration);
      if (past.has_data)
        norms.doubt = std::max(norms.doubt, interface_doubts.back());
    }
    return {std::sqrt(norms.change), std::sqrt(norms.size), norms.doubt};
  }

  void InterfaceProblem::begin_replay()
  {
    begin(1, Round::recorded);
    replayed_steps.assign(workers.size(), 0);
  }

  void InterfaceProblem::replay_until(const double time, const Vector &zeta, const AfterStep &after_step)
  {
    for_each_task(workers.size(),
                  [&](const std::size_t w)
                  {
                    const double position = workers[w]->solver.stepper().time_grid().position(time);
                    for (unsigned int &n = replayed_steps[w]; n == 0 || n < position; ++n)
                    {
                      step(w, {n}, Round::recorded, 0, zeta, false);
                      if (after_step)
                        after_step(w, n);
                    }
                  });
  }
} // namespace ventcel
