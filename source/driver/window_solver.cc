#include <ventcel/driver/window_solver.h>

namespace ventcel
{
  namespace
  {
    /// A round that is recorded in passing holds all its snapshots until it ends. With more than this, a replay
    /// hands them over one by one.
    constexpr std::size_t most_held_snapshots = 8;
  } // namespace

  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator)
  {
    const bool lanes_pay = settings.solver.linear_solver == LinearSolver::panels;
    const bool one_lane = settings.study.error_equation || (settings.solver.lanes == 0 && !lanes_pay);
    return {one_lane ? 1 : settings.solver.lanes, communicator.size() > 1};
  }

  std::vector<double> WindowOutcome::doubts() const
  {
    std::vector<double> largest = species.front().doubts;
    for (const OfSpecies &other : species)
      for (std::size_t i = 0; i < largest.size(); ++i)
        largest[i] = std::max(largest[i], other.doubts[i]);
    return largest;
  }

  std::size_t WindowOutcome::most_doubtful() const
  {
    const auto largest = [](const OfSpecies &one)
    { return one.doubts.empty() ? 0 : *std::max_element(one.doubts.begin(), one.doubts.end()); };
    return std::max_element(species.begin(), species.end(),
                            [&](const OfSpecies &a, const OfSpecies &b) { return largest(a) < largest(b); }) -
           species.begin();
  }

  WindowSolver::WindowSolver(const std::vector<const std::vector<Subdomain> *> &subdomains,
                             std::vector<std::vector<SubdomainState>> states, const std::vector<Descent> &chain,
                             SolverContext shared, const Timetable &times, const Settings &method)
    : context(std::move(shared))
    , timetable(times)
    , settings(method)
    , solvers(chain.size())
    , order(parents_first(chain))
  {
    for (const unsigned int k : order)
    {
      solvers[k] = std::make_unique<SpeciesSolver>(*subdomains[k], std::move(states[k]), context);
      if (chain[k].parent != invalid_index)
        solvers[k]->descend_from(*solvers[chain[k].parent], chain[k].yield);
    }
  }

  void
  WindowSolver::enter_period(const unsigned int period,
                             const std::function<const std::vector<InterfaceConditions> &(std::size_t)> &conditions_of)
  {
    const std::vector<unsigned int> steps = timetable.first_window(period).steps;
    std::vector<double> step_lengths;
    for (unsigned int s = 0; s < steps.size(); ++s)
      step_lengths.push_back(timetable.grid(period, s).step());
    for (const unsigned int k : order)
      solvers[k]->enter_period(step_lengths, steps, conditions_of(k));
    has_interfaces = !conditions_of(0).empty();
    iteration.emplace(settings.schwarz, context.graph, steps, iteration_options(settings, context.communicator));
  }

  WindowOutcome WindowSolver::iterate(const std::size_t number, const std::vector<Past> &pasts, const double tolerance,
                                      const bool stops_when_stalled, const Hooks &hooks)
  {
    // The iteration follows few snapshots or none, and a replay takes them all.
    window = timetable.window(number);
    snapshot_times = hooks.on_snapshot ? window.snapshot_times : std::vector<double>();
    needs_replay = !has_interfaces || hooks.on_step || snapshot_times.size() > most_held_snapshots;
    window.snapshot_times = needs_replay ? std::vector<double>() : snapshot_times;

    std::vector<InterfaceProblem::Part> parts;
    for (const unsigned int k : order)
    {
      // The data of another period belong to other transmission conditions.
      for (SubdomainState &state : solvers[k]->states)
        if (timetable.starts_period(number))
          state.interface_data.clear();
      parts.push_back({solvers[k].get(), pasts[k].turnover, pasts[k].has_data});
    }
    const SchwarzSettings &schwarz = settings.schwarz;
    problem.emplace(std::move(parts), window, timetable.n_windows());
    zeta = problem->guess(schwarz.initial_guess == InitialGuess::random);

    WindowOutcome outcome{
      {{tolerance, schwarz.maximum_iterations, timetable.windows_in_period(), stops_when_stalled}, hooks.on_iteration},
      std::vector<WindowOutcome::OfSpecies>(order.size())};
    const auto on_iterate = [&] { hooks.on_iterate(solvers.front()->final_norm()); };
    if (has_interfaces)
      iteration->solve(*problem, zeta, outcome.convergence,
                       hooks.on_iterate ? on_iterate : WindowIteration::IterateHook());
    else
      outcome.convergence.add(RoundNorms());

    for (std::size_t place = 0; place < order.size(); ++place)
    {
      const InterfaceProblem::Part &part = problem->parts()[place];
      outcome.species[order[place]] = {part.turnover, part.doubts, part.solver->balances()};
    }
    return outcome;
  }

  void WindowSolver::accept(const Hooks &hooks, WindowOutcome &outcome)
  {
    const auto after_step = [&](const unsigned int w, const unsigned int step)
    {
      std::vector<double> values;
      for (unsigned int k = 0; k < solvers.size(); ++k)
      {
        const Worker &worker = *solvers[k]->workers[w];
        worker.recorder.cell_values(values);
        hooks.on_step(k, worker.solver.subdomain.number, worker.solver.stepper().time_grid(), step, values);
      }
    };
    const auto reach = [&](const double time)
    {
      if (needs_replay)
        problem->replay_until(time, zeta, hooks.on_step ? after_step : InterfaceProblem::AfterStep());
    };
    window.snapshot_times = snapshot_times;
    if (needs_replay)
      problem->begin_replay();
    for (std::size_t n = 0; n < snapshot_times.size(); ++n)
    {
      reach(snapshot_times[n]);
      hooks.on_snapshot(snapshot_times[n], [&](const std::size_t k, const std::size_t s)
                        { return solvers[k]->workers[s]->recorder.take_snapshot(n); });
    }
    reach(window.end);

    for (const InterfaceProblem::Part &part : problem->parts())
      part.solver->accept(zeta.data() + part.offset);
    for (std::size_t k = 0; k < solvers.size() && !has_interfaces; ++k)
      outcome.species[k].turnover = solvers[k]->turnover(outcome.species[k].turnover);
  }
} // namespace ventcel
