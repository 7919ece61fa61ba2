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
    if (saved == nullptr)
    {
      assemble();
      start_from(equations->initial_states());
      return;
    }

    const InputError misfit("The checkpoint in " + plan.settings.output.directory.string() +
                            " does not fit this case.");
    const auto is_subdomain = [&](const unsigned int group) { return group < saved->states.size(); };
    if (saved->tally.n_windows >= given.timetable.n_windows() || !saved->tally.fits(plan.columns))
      throw InputError(misfit);
    if (saved->states.size() < saved->groups.size())
    {
      if (saved->groups.size() != given.decomposition.size() ||
          !std::all_of(saved->groups.begin(), saved->groups.end(), is_subdomain))
        throw InputError(misfit);
      if (!(joined = joined_layout(plan, given, saved->groups)))
        throw InputError("The run in " + plan.settings.output.directory.string() +
                         " has joined some subdomains, and this process lacks the memory for them.");
    }

    next_window = saved->tally.n_windows;
    period = given.timetable.period_of(saved->tally.n_windows);
    assemble();
    auto states = own_states(std::move(saved->states), equations->subdomains, layout().graph);
    if (plan.communicator.maximum(!states) > 0)
      throw InputError(misfit);
    start_from(std::move(*states));
  }

  template <int dim>
  void TimeMarch<dim>::assemble()
  {
    windows.reset();
    equations.reset();
    std::shared_ptr<const Medium<dim>> medium = plan.medium(given.timetable.span(period));
    if (medium->flow->has_storage())
      medium = std::make_shared<const Medium<dim>>(
        medium->during(storage_span(given.timetable.window(next_window), scheme_of(plan.settings.time))));
    equations.emplace(plan, layout(), std::move(medium));
    assembled_window = next_window;
  }

  template <int dim>
  bool TimeMarch<dim>::is_out_of_date() const
  {
    const Flow &flow = *equations->medium->flow;
    return plan.medium(given.timetable.span(period))->flow.get() != &flow ||
           (assembled_window != next_window && flow.has_storage());
  }

  template <int dim>
  void TimeMarch<dim>::reassemble()
  {
    std::vector<SubdomainState> states = windows->states();
    assemble();
    start_from(std::move(states));
  }

  template <int dim>
  void TimeMarch<dim>::start_from(std::vector<SubdomainState> states)
  {
    windows.emplace(equations->subdomains, std::move(states), layout().graph, layout().timetable, plan.settings,
                    plan.columns, plan.communicator);
  }

  template <int dim>
  void TimeMarch<dim>::change_layout(std::optional<Layout> other)
  {
    const LooseState state(*equations, windows->states());
    joined = std::move(other);
    assemble();
    start_from(state.states_for(*equations));
  }

  template <int dim>
  void TimeMarch<dim>::factor()
  {
    conditions = equations->coupling(period);
    windows->enter_period(period, conditions->conditions);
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
  WindowOutcome TimeMarch<dim>::advance(const std::size_t window, const InterfaceProblem::Past &past,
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
      WindowOutcome outcome = windows->iterate(window, past, can_join, counting_on);
      n_iterations += outcome.convergence.iterations();
      if (!can_join || !outcome.convergence.stalled())
      {
        windows->accept(hooks);
        if (const std::vector<double> &capacities = equations->medium->final_capacities; !capacities.empty())
          windows->settle([&](const unsigned int subdomain, const unsigned int cell)
                          { return capacities[layout().decomposition.cells[subdomain][cell]]; });
        ++next_window;
        return outcome;
      }

      const Groups further = join_doubtful(layout(), period, outcome.doubts);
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

  template class TimeMarch<2>;
  template class TimeMarch<3>;
} // namespace ventcel
