#include <ventcel/base/assert.h>
#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/time_march.h>

namespace ventcel
{
  namespace
  {
    /// Each step of backward Euler would have the pore volume of its own beginning. They share the mean of those.
    /// A scheme of higher order takes that of the middle.
    StorageSpan storage_span(const Window &window, const TimeScheme &scheme)
    {
      const double n_steps = *std::min_element(window.steps.begin(), window.steps.end());
      return {window.begin, window.end, scheme.n_stages() > 1 ? 0.5 : (n_steps - 1) / (2 * n_steps)};
    }
  } // namespace

  template <int dim>
  TimeMarch<dim>::TimeMarch(const Plan<dim> &run_plan, const Layout &given_layout, Checkpoint *saved)
    : plan(run_plan)
    , given(given_layout)
    , may_join(plan.settings.schwarz.iteration == Iteration::automatic && !plan.settings.schwarz.custom_iteration &&
               !plan.settings.study.error_equation)
  {
    if (saved != nullptr)
      take_up(*saved);
    else
    {
      assemble();
      start_from([&](const std::size_t k)
                 { return for_species(plan.species_name(k), [&] { return system(k).initial_states(); }); });
    }
  }

  template <int dim>
  void TimeMarch<dim>::take_up(Checkpoint &saved)
  {
    const std::string folder = plan.settings.output.directory.string();
    const auto require = [&](const bool fits)
    {
      if (!fits)
        throw InputError("The checkpoint in " + folder + " does not fit this case.");
    };
    require(saved.n_windows() < given.timetable.n_windows() && saved.species.size() == plan.n_species());
    if (const std::size_t n_solved = saved.species.front().states.size(); n_solved < saved.groups.size())
    {
      require(saved.groups.size() == given.decomposition.size() &&
              *std::max_element(saved.groups.begin(), saved.groups.end()) < n_solved);
      joined = joined_layout(plan, given, saved.groups);
      if (!joined)
        throw InputError("The run in " + folder +
                         " has joined some subdomains, and this process lacks the memory for them.");
    }

    next_window = saved.n_windows();
    period = given.timetable.period_of(next_window);
    assemble();
    start_from(
      [&](const std::size_t k)
      {
        auto states = own_states(std::move(saved.species[k].states), system(k).subdomains, layout().graph);
        require(plan.communicator.maximum(!states) == 0 && saved.species[k].tally.fits(plan.columns));
        return std::move(*states);
      });
  }

  template <int dim>
  void TimeMarch<dim>::assemble()
  {
    windows.reset();
    equations.clear();
    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      std::shared_ptr<const Medium<dim>> medium = plan.medium(given.timetable.span(period), k);
      if (medium->flow->has_storage())
        medium = std::make_shared<const Medium<dim>>(
          medium->during(storage_span(given.timetable.window(next_window), scheme_of(plan.settings.time))));
      equations.push_back(for_species(plan.species_name(k),
                                      [&] { return std::make_unique<PeriodSystem<dim>>(plan, layout(), medium, k); }));
    }
    assembled_window = next_window;
  }

  template <int dim>
  bool TimeMarch<dim>::is_out_of_date() const
  {
    const Flow &flow = *system(0).medium->flow;
    return plan.medium(given.timetable.span(period))->flow.get() != &flow ||
           (assembled_window != next_window && flow.has_storage());
  }

  template <int dim>
  void TimeMarch<dim>::reassemble()
  {
    std::vector<std::vector<SubdomainState>> states;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      states.push_back(solver(k).states);
    assemble();
    start_from([&](const std::size_t k) { return std::move(states[k]); });
  }

  template <int dim>
  void TimeMarch<dim>::start_from(const std::function<std::vector<SubdomainState>(std::size_t)> &states_of)
  {
    std::vector<const std::vector<Subdomain> *> subdomains;
    std::vector<std::vector<SubdomainState>> states;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      subdomains.push_back(&system(k).subdomains);
      states.push_back(states_of(k));
    }
    const Settings &settings = plan.settings;
    const SolverContext context{layout().graph,
                                plan.columns,
                                plan.communicator,
                                scheme_of(settings.time),
                                settings.solver.linear_solver,
                                given.discretization.element == ElementKind::polynomial};
    windows.emplace(subdomains, std::move(states), plan.chain, context, layout().timetable, settings);
  }

  template <int dim>
  void TimeMarch<dim>::change_layout(std::optional<Layout> other)
  {
    std::vector<LooseState> states;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      states.emplace_back(system(k), solver(k).states);
    joined = std::move(other);
    assemble();
    start_from([&](const std::size_t k) { return states[k].states_for(system(k)); });
  }

  template <int dim>
  void TimeMarch<dim>::factor()
  {
    conditions.clear();
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      conditions.push_back(system(k).coupling(period));
    windows->enter_period(
      period, [&](const std::size_t k) -> const auto & { return conditions[k].conditions; });
  }

  template <int dim>
  void TimeMarch<dim>::enter_period(const unsigned int number)
  {
    period = number;
    if (joined && !keep_equal_steps(groups_in(*joined, given), given, period))
      change_layout(std::nullopt);
    else if (is_out_of_date())
      reassemble();
    factor();
  }

  template <int dim>
  WindowOutcome TimeMarch<dim>::advance(const std::size_t window, const std::vector<WindowSolver::Past> &pasts,
                                        const WindowSolver::Hooks &hooks,
                                        const std::function<void(const std::string &)> &note)
  {
    VENTCEL_ASSERT(window == next_window, "the windows come in order");
    if (is_out_of_date())
    {
      reassemble();
      factor();
    }

    n_iterations = 0;
    WindowSolver::Hooks counting_on = hooks;
    if (hooks.on_iteration)
      counting_on.on_iteration = [&](const unsigned int iteration, const double residual)
      { hooks.on_iteration(n_iterations + iteration, residual); };

    while (true)
    {
      const bool can_join = may_join && has_equal_neighbours(layout(), period);
      WindowOutcome outcome = windows->iterate(window, pasts, given.iteration_tolerance, can_join, counting_on);
      n_iterations += outcome.convergence.iterations();
      if (!can_join || !outcome.convergence.stalled())
      {
        if (next_window == 0)
          settle_storage(false);
        windows->accept(hooks, outcome);
        settle_storage(true);
        ++next_window;
        return outcome;
      }

      const Groups further = join_doubtful(layout(), period, outcome.doubts());
      Groups groups = groups_in(layout(), given);
      for (unsigned int &group : groups)
        group = further[group];
      if (std::optional<Layout> other = joined_layout(plan, given, groups))
      {
        note("The iteration stalls. Joining neighbours with equal steps, which gives the same solution: " +
             std::to_string(layout().decomposition.size()) + " subdomains become " +
             std::to_string(other->decomposition.size()) + ".");
        change_layout(std::move(other));
        factor();
      }
      else
      {
        note("The iteration stalls, and the memory does not allow joining subdomains. It starts again.");
        may_join = false;
      }
    }
  }

  template <int dim>
  void TimeMarch<dim>::settle_storage(const bool at_end)
  {
    const Window window = given.timetable.window(next_window);
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      if (const std::vector<double> &capacities = system(k).medium->end_capacities[at_end]; !capacities.empty())
        windows->of(k).settle(at_end ? window.end : window.begin,
                              [&](const unsigned int subdomain, const unsigned int cell)
                              { return capacities[layout().decomposition.cells[subdomain][cell]]; });
  }

  template <int dim>
  std::vector<std::vector<unsigned int>> TimeMarch<dim>::members() const
  {
    const Groups groups = groups_in(layout(), given);
    std::vector<std::vector<unsigned int>> lists(layout().decomposition.size());
    for (unsigned int s = 0; s < groups.size(); ++s)
      lists[groups[s]].push_back(s);
    return lists;
  }

  template <int dim>
  Solution TimeMarch<dim>::gather(const std::size_t species, const double time,
                                  const WindowSolver::UnknownsOf &unknowns_of, const bool with_multipliers) const
  {
    const auto own = [&](const std::size_t s)
    { return unknowns_of ? unknowns_of(species, s) : solver(species).states[s].unknowns; };
    Solution solution = gather_solution(system(species).space, layout().decomposition, system(species).subdomains, own,
                                        plan.communicator, with_multipliers);
    if (given.discretization.element == ElementKind::polynomial)
      mend(solution, *system(species).medium, solver(species).bounds({time}).front());
    return solution;
  }

  template class TimeMarch<2>;
  template class TimeMarch<3>;
} // namespace ventcel
