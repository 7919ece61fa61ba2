#include <ventcel/base/assert.h>
#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/time_march.h>

namespace ventcel
{
  namespace
  {
    /// A round that is recorded in passing holds all its snapshots until it ends. With more than this, a replay
    /// hands them over one by one.
    constexpr std::size_t most_held_snapshots = 8;

    /// Each step of backward Euler would have the pore volume of its own beginning. They share the mean of those.
    /// A scheme of higher order takes that of the middle.
    StorageSpan storage_span(const Window &window, const TimeScheme &scheme)
    {
      const double n_steps = *std::min_element(window.steps.begin(), window.steps.end());
      return {window.begin, window.end, scheme.n_stages() > 1 ? 0.5 : (n_steps - 1) / (2 * n_steps)};
    }
  } // namespace

  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator)
  {
    const bool lanes_pay = settings.solver.linear_solver == LinearSolver::panels;
    const bool one_lane = settings.study.error_equation || (settings.solver.lanes == 0 && !lanes_pay);
    return {one_lane ? 1 : settings.solver.lanes, communicator.size() > 1};
  }

  template <int dim>
  TimeMarch<dim>::TimeMarch(const Plan<dim> &run_plan, const Layout &run_layout, Checkpoint *saved)
    : plan(run_plan)
    , layout(run_layout)
    , context{layout.graph,
              plan.columns,
              plan.communicator,
              layout.timetable.scheme(),
              plan.settings.solver.linear_solver,
              layout.discretization.element == ElementKind::polynomial}
    , order(parents_first(plan.chain))
  {
    if (saved == nullptr)
    {
      assemble([&](const std::size_t k)
               { return for_species(plan.species_name(k), [&] { return system(k).initial_states(); }); });
      return;
    }

    require_of_checkpoint(saved->n_windows() < layout.timetable.n_windows() &&
                          saved->species.size() == plan.n_species() && dry_parts.take_up(saved->dry_parts));
    next_window = saved->n_windows();
    period = layout.timetable.period_of(next_window);
    recalled = std::move(saved->learnt);
    assemble(
      [&](const std::size_t k)
      {
        auto states = own_states(std::move(saved->species[k].states), system(k).subdomains, layout.graph);
        require_of_checkpoint(states && saved->species[k].tally.fits(plan.columns));
        return std::move(*states);
      });
  }

  template <int dim>
  void TimeMarch<dim>::require_of_checkpoint(const bool fits) const
  {
    if (plan.communicator.maximum(!fits) > 0)
      throw InputError("The checkpoint in " + plan.settings.output.directory.string() + " does not fit this case.");
  }

  template <int dim>
  void TimeMarch<dim>::assemble(const std::function<std::vector<SubdomainState>(std::size_t)> &states_of)
  {
    step_by_step.reset();
    solvers.clear();
    equations.clear();
    const Window window = layout.timetable.storage_window(next_window);
    assembled_from = window.begin;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      std::shared_ptr<const Medium<dim>> medium = plan.medium(layout.timetable.span(period), k);
      if (medium->flow->has_storage())
        medium = std::make_shared<const Medium<dim>>(medium->during(storage_span(window, context.scheme)));
      equations.push_back(for_species(plan.species_name(k),
                                      [&] { return std::make_unique<PeriodSystem<dim>>(plan, layout, medium, k); }));
    }

    typename DryParts<dim>::States states;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      states.push_back(states_of(k));
    dry_parts.follow(layout.timetable.span(period), window.begin, system(0), states);
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      solvers.push_back(std::make_unique<SpeciesSolver>(system(k).subdomains, std::move(states[k]), context));
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      if (const Descent &descent = plan.chain[k]; descent.parent != invalid_index)
        solvers[k]->descend_from(*solvers[descent.parent], descent.yield);
  }

  template <int dim>
  bool TimeMarch<dim>::is_out_of_date() const
  {
    const Flow &flow = *system(0).medium->flow;
    return plan.medium(layout.timetable.span(period))->flow.get() != &flow ||
           (flow.has_storage() && assembled_from != layout.timetable.storage_window(next_window).begin);
  }

  template <int dim>
  void TimeMarch<dim>::factor()
  {
    if (is_out_of_date())
    {
      std::vector<std::vector<SubdomainState>> states;
      for (const auto &one : solvers)
        states.push_back(std::move(one->states));
      assemble([&](const std::size_t k) { return std::move(states[k]); });
    }

    step_by_step.reset();
    waveform.reset();
    conditions.clear();
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      conditions.push_back(system(k).coupling(period));

    const std::vector<unsigned int> steps = layout.timetable.first_window(period).steps;
    std::vector<double> step_lengths;
    for (unsigned int s = 0; s < steps.size(); ++s)
      step_lengths.push_back(layout.timetable.grid(period, s).step());
    std::vector<const SpeciesSolver *> species;
    for (const unsigned int k : order)
    {
      solvers[k]->enter_period(step_lengths, steps, conditions[k].conditions);
      species.push_back(solvers[k].get());
    }

    if (layout.decomposition.interfaces.empty())
      return;
    if (layout.timetable.is_stepwise(period))
      step_by_step.emplace(species, context, steps, plan.mesh.n_cells());
    else
      waveform.emplace(plan.settings.schwarz, layout.graph, steps, iteration_options(plan.settings, plan.communicator));
  }

  template <int dim>
  void TimeMarch<dim>::enter_period(const unsigned int number)
  {
    period = number;
    factor();
    if (const Learnt saved = std::exchange(recalled, {}); !saved.units.empty())
      require_of_checkpoint(step_by_step && step_by_step->recall(saved));

    // The data of another period belong to other transmission conditions.
    for (std::size_t k = 0; k < plan.n_species() && layout.timetable.starts_period(next_window); ++k)
      for (SubdomainState &state : solvers[k]->states)
        state.interface_data.clear();
  }

  template <int dim>
  Learnt TimeMarch<dim>::learnt() const
  {
    const bool serves = step_by_step && !layout.timetable.starts_period(next_window) && !is_out_of_date();
    return serves ? step_by_step->learnt() : Learnt();
  }

  template <int dim>
  WindowOutcome TimeMarch<dim>::solve(const std::size_t number, const std::vector<Past> &pasts,
                                      const WindowHooks &hooks)
  {
    VENTCEL_ASSERT(number == next_window, "the windows come in order");
    if (is_out_of_date())
      factor();
    if (number == 0)
      settle_storage(false);

    // The rounds follow few snapshots or none, and a replay takes them all. Without interfaces it is the only round.
    const bool has_interfaces = !layout.decomposition.interfaces.empty();
    Window window = layout.timetable.window(number);
    const std::vector<double> times = hooks.on_snapshot ? window.snapshot_times : std::vector<double>();
    const bool needs_replay = !has_interfaces || hooks.on_step || times.size() > most_held_snapshots;
    window.snapshot_times = needs_replay ? std::vector<double>() : times;

    std::vector<InterfaceProblem::Part> parts;
    for (const unsigned int k : order)
      parts.push_back({solvers[k].get(), pasts[k].turnover, pasts[k].has_data});
    InterfaceProblem problem(std::move(parts), window, layout.timetable.n_windows());
    std::vector<double> zeta = problem.guess(plan.settings.schwarz.initial_guess == InitialGuess::random);

    WindowOutcome outcome{iterate(problem, zeta, hooks), std::vector<WindowOutcome::OfSpecies>(order.size())};
    window.snapshot_times = times;
    show(problem, zeta, window, needs_replay, hooks);
    for (std::size_t place = 0; place < order.size(); ++place)
    {
      const InterfaceProblem::Part &part = problem.parts()[place];
      outcome.species[order[place]] = {has_interfaces ? part.turnover : part.solver->turnover(part.past), part.doubts,
                                       part.solver->balances()};
      part.solver->accept(zeta.data() + part.offset);
    }

    if (window.end == layout.timetable.storage_window(number).end)
      settle_storage(true);
    ++next_window;
    return outcome;
  }

  template <int dim>
  IterationOutcome TimeMarch<dim>::iterate(InterfaceProblem &problem, std::vector<double> &zeta,
                                           const WindowHooks &hooks)
  {
    const Convergence::Goal goal = {layout.iteration_tolerance, plan.settings.schwarz.maximum_iterations,
                                    layout.timetable.windows_in(period)};
    if (step_by_step)
      return step_by_step->solve(problem, zeta, goal, hooks.on_iteration);
    if (!waveform)
      return {};

    Convergence convergence(goal, hooks.on_iteration);
    const auto on_iterate = [&] { hooks.on_iterate(solvers.front()->final_norm()); };
    waveform->solve(problem, zeta, convergence, hooks.on_iterate ? on_iterate : WindowIteration::IterateHook());
    return convergence.outcome();
  }

  template <int dim>
  void TimeMarch<dim>::show(InterfaceProblem &problem, const std::vector<double> &zeta, const Window &window,
                            const bool needs_replay, const WindowHooks &hooks)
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
        problem.replay_until(time, zeta, hooks.on_step ? after_step : InterfaceProblem::AfterStep());
    };

    if (needs_replay)
      problem.begin_replay();
    for (std::size_t n = 0; n < window.snapshot_times.size(); ++n)
    {
      reach(window.snapshot_times[n]);
      hooks.on_snapshot(window.snapshot_times[n], [&](const std::size_t k, const std::size_t s)
                        { return solvers[k]->workers[s]->recorder.take_snapshot(n); });
    }
    reach(window.end);
  }

  template <int dim>
  void TimeMarch<dim>::settle_storage(const bool at_end)
  {
    const Window window = layout.timetable.storage_window(next_window);
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      if (const std::vector<double> &capacities = system(k).medium->end_capacities[at_end]; !capacities.empty())
        solvers[k]->settle(at_end ? window.end : window.begin,
                           [&](const unsigned int subdomain, const unsigned int cell)
                           { return capacities[layout.decomposition.cells[subdomain][cell]]; });
  }

  template <int dim>
  Solution TimeMarch<dim>::gather(const std::size_t species, const double time, const UnknownsOf &unknowns_of,
                                  const bool with_multipliers) const
  {
    const auto own = [&](const std::size_t s)
    { return unknowns_of ? unknowns_of(species, s) : solver(species).states[s].unknowns; };
    Solution solution = gather_solution(system(species).space, layout.decomposition, system(species).subdomains, own,
                                        plan.communicator, with_multipliers);
    if (layout.discretization.element == ElementKind::polynomial)
      mend(solution, *system(species).medium, solver(species).bounds({time}).front());
    return solution;
  }

  template class TimeMarch<2>;
  template class TimeMarch<3>;
} // namespace ventcel
