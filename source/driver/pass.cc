#include <ventcel/driver/pass.h>
#include <ventcel/driver/result_warnings.h>
#include <ventcel/driver/tallying.h>
#include <ventcel/driver/trust.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/measure/points.h>

namespace ventcel
{
  namespace
  {
    double seconds_since(const std::chrono::steady_clock::time_point start)
    {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
  } // namespace

  template <int dim>
  Pass<dim>::Pass(const Plan<dim> &run_plan, const Layout &given_layout, const RunOptions &run_options,
                  Checkpoint *saved)
    : plan(run_plan)
    , given(given_layout)
    , options(run_options)
    , march(plan, given, saved)
  {
    if (saved != nullptr)
    {
      tally = std::move(saved->tally);
      data = sample_data(march.system(), march.system().initial_states());
      return;
    }
    data = sample_data(march.system(), march.solver().states());
  }

  template <int dim>
  Solution Pass<dim>::solve(const bool to_folder, ResultFiles<dim> *its_files, Sampler *its_sampler)
  {
    has_folder = to_folder;
    files = its_files;
    sampler = its_sampler;
    const Timetable &timetable = given.timetable;
    const WindowSolver::Hooks hooks = make_hooks();
    CheckpointClock clock;

    for (const std::size_t first = tally.n_windows; tally.n_windows < timetable.n_windows();)
    {
      if (tally.n_windows == first || timetable.starts_period(tally.n_windows))
        enter_period(timetable.period_of(tally.n_windows));

      const auto began = std::chrono::steady_clock::now();
      advance(hooks);
      if (sampler)
        sample_window_end(timetable.window(tally.n_windows - 1).end);
      if (tally.n_windows < timetable.n_windows() && has_folder && !options.identity.empty())
        clock.save_if_due(
          files ? &files->folder() : nullptr, [&] { return checkpoint(); }, plan.communicator);
      solve_seconds += seconds_since(began);
    }
    return gather([&](const std::size_t s) { return march.solver().states()[s].unknowns; });
  }

  template <int dim>
  void Pass<dim>::enter_period(const unsigned int period)
  {
    const std::weak_ptr<const Medium<dim>> before = march.system().medium;
    march.enter_period(period);

    // One domain keeps no turnover, and may be parted again.
    if (march.layout().decomposition.size() > 1)
      tally.evidence.turnover.raise_to(march.solver().turnover_of_states());
    if (const Medium<dim> &medium = *march.system().medium; period > 0 && before.lock().get() != &medium)
      for (const std::string &warning : medium_warnings(medium))
        warn_once(warning, " This is in period " + std::to_string(period + 1) + ".");

    // A checkpoint of format 1 holds nothing on the interfaces of the periods before.
    const std::vector<std::vector<unsigned int>> groups = members();
    for (unsigned int missing = tally.interfaces.size(); missing <= period; ++missing)
    {
      const Coupling &coupling = missing == period ? march.coupling() : march.system().coupling(missing);
      for (InterfaceResult &interface : tally.interfaces.emplace_back(coupling.results))
        for (unsigned int &subdomain : interface.model.subdomains)
          subdomain = groups[subdomain].front();
      if (files)
        files->write_coupling(missing, coupling);
    }
  }

  template <int dim>
  void Pass<dim>::warn_once(const std::string &warning, const std::string &addition)
  {
    // Two warnings are of one kind if they agree up to the first figure.
    const std::string words = warning.substr(0, warning.find_first_of("0123456789"));
    const auto is_alike = [&](const std::string &other) { return other.rfind(words, 0) == 0; };
    if (std::none_of(warnings.begin(), warnings.end(), is_alike))
      warnings.push_back(warning + addition);
  }

  template <int dim>
  void Pass<dim>::advance(const WindowSolver::Hooks &hooks)
  {
    const std::size_t number = tally.n_windows;
    const InterfaceProblem::Past past{tally.evidence.turnover, unsigned(given.timetable.n_windows()),
                                      data.has_data || plan.settings.schwarz.initial_guess == InitialGuess::zero};
    const WindowOutcome outcome = march.advance(number, past, hooks, options.note);

    if (plan.communicator.maximum(march.solver().has_fallen_back()) > 0)
      warn_once("the panels lost accuracy on a subdomain's matrix, so UMFPACK solved it instead. That is slower, takes "
                "more memory, and may leave more round-off in the mass budget.",
                "");
    tally.converged = tally.converged && outcome.convergence.converged();
    tally.iterations = std::max(tally.iterations, march.iterations());
    add_evidence(tally.evidence, outcome, number, march.layout(), given);
    add_measurements(tally, march.solver(), given.timetable.window(number), plan.columns,
                     [&](const double time, const std::vector<double> &row)
                     {
                       if (files)
                         files->write_row(time, row);
                       if (sampler)
                         sampler->add_row(0, row);
                     });
    if (++tally.n_windows % given.timetable.windows_in_period() == 0 && files)
      files->write_water(given.timetable, given.timetable.period_of(number), water_budget(*march.system().medium));
  }

  template <int dim>
  void Pass<dim>::sample_window_end(const double time)
  {
    sampler->add_extremes(0, tally);
    if (sampler->waits_for_break(time))
      sampler->add_sample(
        0, gather([&](const std::size_t s) { return march.solver().states()[s].unknowns; }).concentration,
        tally.last_row);
  }

  template <int dim>
  Checkpoint Pass<dim>::checkpoint() const
  {
    Checkpoint saved;
    saved.identity = options.identity;
    saved.tally = tally;
    saved.states =
      all_states(march.solver().states(), march.system().subdomains, march.layout().graph, plan.communicator);
    saved.subdomain_of_cell = given.decomposition.subdomain_of_cell;
    saved.groups = groups_in(march.layout(), given);
    if (sampler)
      saved.search = sampler->state();
    return saved;
  }

  template <int dim>
  WindowSolver::Hooks Pass<dim>::make_hooks()
  {
    const Observer &observer = options.observer;
    WindowSolver::Hooks hooks;
    hooks.on_iteration = [&](const unsigned int iteration, const double residual)
    {
      if (files)
        files->write_iteration(tally.n_windows + 1, iteration, residual);
      if (observer.on_iteration)
        observer.on_iteration(tally.n_windows + 1, iteration, residual);
    };
    if (plan.settings.study.error_equation)
      hooks.on_iterate = [&](const double norm) { iterate_errors.push_back(norm); };
    if ((has_folder && plan.settings.output.fields) || sampler || observer.on_output || observer.on_snapshot)
      hooks.on_snapshot = [&](const double time, const auto &unknowns_of)
      { show_snapshot(time, gather(unknowns_of, bool(observer.on_snapshot))); };
    if (observer.on_step)
      hooks.on_step = [&](const auto &...step) { show_step(step...); };
    return hooks;
  }

  template <int dim>
  void Pass<dim>::show_snapshot(const double time, Solution solution)
  {
    std::vector<InterfaceSolution> interfaces =
      interface_solutions(plan.mesh, march.layout().decomposition, solution, march.coupling().conditions);
    const std::vector<std::vector<unsigned int>> groups = members();
    for (InterfaceSolution &interface : interfaces)
      for (unsigned int &subdomain : interface.subdomains)
        subdomain = groups[subdomain].front();

    const std::vector<double> &times = given.timetable.output_times();
    if (files && plan.settings.output.fields)
      files->write_fields(std::lower_bound(times.begin(), times.end(), time) - times.begin(), *march.system().medium,
                          given.decomposition, solution, interfaces);
    if (sampler)
      sampler->add_sample(0, solution.concentration, march.solver().rows({time}));
    if (options.observer.on_output)
      options.observer.on_output(time, solution.concentration);
    if (options.observer.on_snapshot)
      options.observer.on_snapshot({time, std::move(solution.concentration), plan.mesh.faces_per_cell,
                                    std::move(solution.fluxes), std::move(solution.multipliers),
                                    std::move(interfaces)});
  }

  template <int dim>
  void Pass<dim>::show_step(const unsigned int subdomain, const TimeGrid &grid, const unsigned int step,
                            const std::vector<double> &values)
  {
    // The observer sees the subdomains that it gave, joined or not.
    std::map<unsigned int, std::vector<double>> parts;
    const std::vector<unsigned int> &cells = march.layout().decomposition.cells[subdomain];
    for (std::size_t c = 0; c < cells.size(); ++c)
      parts[given.decomposition.subdomain_of_cell[cells[c]]].push_back(values[c]);

    const std::lock_guard lock(observer_mutex);
    for (const auto &[part, its_values] : parts)
      options.observer.on_step(
        {part, grid.time(step), grid.time(step + 1), given.decomposition.cells[part], its_values});
  }

  template <int dim>
  Solution Pass<dim>::gather(const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                             const bool with_multipliers) const
  {
    return gather_solution(plan.mesh, march.layout().decomposition, march.system().subdomains, unknowns_of,
                           plan.communicator, with_multipliers);
  }

  template <int dim>
  std::vector<std::vector<unsigned int>> Pass<dim>::members() const
  {
    const Groups groups = groups_in(march.layout(), given);
    std::vector<std::vector<unsigned int>> lists(march.layout().decomposition.size());
    for (unsigned int s = 0; s < groups.size(); ++s)
      lists[groups[s]].push_back(s);
    return lists;
  }

  template <int dim>
  Results Pass<dim>::results(const Solution &solution) const
  {
    Results found;
    copy_tally(tally, plan.columns, given.timetable, plan.settings.output, found);
    const Medium<dim> &medium = *march.system().medium;
    found.water = water_budget(medium);
    found.budget = named_budget(plan.problem, plan.columns, tally.last_row);
    for (std::size_t i = 0; i < found.observations.size(); ++i)
      found.observations[i].head =
        head_at(plan.mesh, *medium.flow, plan.probes[plan.settings.output.points.size() + i]);
    found.n_cells = plan.mesh.n_cells();
    found.n_subdomains = given.decomposition.size();
    found.steps = given.timetable.steps();
    for (unsigned int period = 0; period < found.steps.size(); ++period)
    {
      found.period_ends.push_back(given.timetable.span(period).second);
      for (unsigned int s = 0; s < found.n_subdomains; ++s)
        found.steps_per_cell +=
          double(found.steps[period][s]) * double(given.decomposition.cells[s].size()) / found.n_cells;
    }
    for (std::vector<unsigned int> &group : members())
      if (group.size() > 1)
        found.joined.push_back(std::move(group));
    found.solve_seconds = solve_seconds;
    found.setup_seconds = seconds_since(options.start) - solve_seconds;
    found.iterate_errors = iterate_errors;
    found.concentration = solution.concentration;
    for (unsigned int cell = 0; cell < found.n_cells; ++cell)
      found.flux.push_back(mean_flux(plan.mesh, solution, cell));

    const bool only_noise = !data.has_data && plan.settings.schwarz.initial_guess == InitialGuess::random;
    const Verdict verdict = judge(tally, only_noise, plan, given);
    found.fault = verdict.fault;
    found.converged = found.fault.empty();
    found.warnings = warnings;
    for (const std::string &warning : result_warnings(found, data.has_data, data.has_negative_data, plan.settings))
      found.warnings.push_back(warning);
    if (!verdict.warning.empty())
      found.warnings.push_back(verdict.warning);
    return found;
  }

  template class Pass<2>;
  template class Pass<3>;
} // namespace ventcel
