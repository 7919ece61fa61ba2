#include <ventcel/base/assert.h>
#include <ventcel/schwarz/window_solver.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    /// A round that is recorded in passing holds all its snapshots until it ends. With more than this, a replay
    /// hands them over one by one.
    constexpr std::size_t most_held_snapshots = 8;
  } // namespace

  std::size_t WindowResult::worst_species() const
  {
    const auto worst = [](const WindowMeasures &one)
    { return one.misfits.empty() ? 0 : *std::max_element(one.misfits.begin(), one.misfits.end()); };
    return std::max_element(species.begin(), species.end(),
                            [&](const auto &a, const auto &b) { return worst(a) < worst(b); }) -
           species.begin();
  }

  WindowSolver::WindowSolver(const std::vector<Solute> &solutes, std::vector<unsigned int> parents_first,
                             SolverContext shared, const SchwarzSettings &schwarz,
                             const WindowIteration::Options &long_windows)
    : context(std::move(shared))
    , settings(schwarz)
    , options(long_windows)
    , order(std::move(parents_first))
    , species(solutes.size())
  {
    for (const unsigned int k : order)
    {
      const Solute &solute = solutes[k];
      species[k] = std::make_unique<SpeciesSolver>(*solute.subdomains, context, solute.solubility);
      for (const auto &[parent, yield] : solute.parents)
      {
        VENTCEL_ASSERT(species[parent] != nullptr, "parents come first");
        species[k]->descend_from(*species[parent], yield);
      }
    }
  }

  void WindowSolver::enter_period(const Period &period)
  {
    VENTCEL_ASSERT(period.conditions.size() == species.size(), "each species has its conditions");
    VENTCEL_ASSERT(period.steps.size() == context.graph.size(), "each subdomain has its steps");
    step_by_step.reset();
    waveform.reset();
    rule = period.rule;

    std::vector<const SpeciesSolver *> in_order;
    for (const unsigned int k : order)
    {
      species[k]->enter_period(period.step_lengths, period.steps, period.conditions[k]);
      in_order.push_back(species[k].get());
    }

    if (period.conditions.front().empty())
      return;
    if (period.is_stepwise || (context.is_nonlinear && settings.iteration == Iteration::automatic))
      step_by_step.emplace(in_order, context, period.steps, context.n_cells);
    else
      waveform.emplace(settings, context.graph, period.steps,
                       WindowIteration::Options{context.is_nonlinear ? 1 : options.lanes, options.several_ranks});
  }

  WindowResult WindowSolver::solve(Window window, const State &state, const WindowHooks &hooks)
  {
    VENTCEL_ASSERT(state.size() == species.size(), "each species has its state");

    // The rounds follow few snapshots or none, and a replay takes them all. Without interfaces it is the only round.
    std::vector<double> times = hooks.on_snapshot ? window.snapshot_times : std::vector<double>();
    const bool needs_replay = !(step_by_step || waveform) || hooks.on_step || times.size() > most_held_snapshots;
    window.snapshot_times = needs_replay ? std::vector<double>() : times;

    std::vector<InterfaceProblem::Part> parts;
    for (const unsigned int k : order)
      parts.push_back({species[k].get(), &state[k]});
    InterfaceProblem problem(std::move(parts), window, context.n_windows);
    std::vector<double> zeta = problem.guess(settings.initial_guess == InitialGuess::random);

    WindowResult result{State(species.size()), iterate(problem, zeta, hooks),
                        std::vector<WindowMeasures>(species.size())};
    window.snapshot_times = std::move(times);
    show(problem, zeta, window, needs_replay, hooks);

    for (std::size_t place = 0; place < order.size(); ++place)
    {
      const unsigned int k = order[place];
      const InterfaceProblem::Part &part = problem.parts()[place];
      const SpeciesSolver &solver = *species[k];
      result.state[k] = {solver.final_states(zeta.data() + part.offset),
                         step_by_step || waveform ? part.turnover : solver.turnover(state[k].turnover),
                         state[k].has_solution};
      result.species[k] = {[&solver](const std::vector<double> &at) { return solver.rows(at); },
                           solver.extremes(),
                           solver.bounds({window.end}).front(),
                           part.misfits,
                           solver.balances(),
                           solver.failure()};
    }
    return result;
  }

  IterationOutcome WindowSolver::iterate(InterfaceProblem &problem, std::vector<double> &zeta, const WindowHooks &hooks)
  {
    if (step_by_step)
      return step_by_step->solve(problem, zeta, rule, hooks.on_iteration);
    if (!waveform)
      return {};

    Convergence convergence(rule, hooks.on_iteration);
    const auto on_iterate = [&] { hooks.on_iterate(species.front()->final_norm()); };
    waveform->solve(problem, zeta, convergence, hooks.on_iterate ? on_iterate : WindowIteration::IterateHook());
    return convergence.outcome();
  }

  void WindowSolver::show(InterfaceProblem &problem, const std::vector<double> &zeta, const Window &window,
                          const bool needs_replay, const WindowHooks &hooks)
  {
    const auto after_step = [&](const unsigned int w, const unsigned int step)
    {
      std::vector<double> values;
      for (unsigned int k = 0; k < species.size(); ++k)
      {
        const Worker &worker = *species[k]->workers[w];
        worker.recorder.cell_values(values);
        hooks.on_step(k, worker.solver.subdomain.number, worker.solver.stepper().time_grid(), step, values);
      }
    };
    const auto reach = [&](const double time)
    {
      if (needs_replay)
        problem.replay_until(time, zeta, hooks.on_step ? after_step : InterfaceProblem::AfterStep());
    };

    if (needs_replay)
      problem.begin_replay();
    for (std::size_t n = 0; n < window.snapshot_times.size(); ++n)
    {
      const double time = window.snapshot_times[n];
      reach(time);
      std::vector<Instant> instants;
      for (const auto &solver : species)
      {
        instants.push_back({{}, solver->rows({time}), solver->bounds({time}).front()});
        for (const auto &worker : solver->workers)
          instants.back().unknowns.push_back(worker->recorder.take_snapshot(n));
      }
      hooks.on_snapshot(time, instants);
    }
    reach(window.end);
  }

  bool WindowSolver::has_fallen_back() const
  {
    bool any = false;
    for (const auto &solver : species)
      for (const auto &worker : solver->workers)
        any = any || worker->solver.stepper().has_fallen_back();
    return context.communicator.maximum(any) > 0;
  }
} // namespace ventcel
