#include <ventcel/base/warning_list.h>
#include <ventcel/driver/bounds.h>
#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/pass.h>
#include <ventcel/driver/tallying.h>
#include <ventcel/driver/trust.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/measure/points.h>

namespace ventcel
{
  template <int dim>
  Pass<dim>::Pass(const Plan<dim> &run_plan, const Layout &given_layout, const RunOptions &run_options,
                  Checkpoint *saved)
    : plan(run_plan)
    , given(given_layout)
    , options(run_options)
    , march(plan, given, saved)
    , data(plan.n_species())
    , tallies(plan.n_species())
    , energy_is_accounted(plan.n_species())
  {
    for (const unsigned int k : parents_first(plan.chain))
    {
      const PeriodSystem<dim> &system = march.system(k);
      data[k] = for_species(
        plan.species_name(k), [&]
        { return saved ? sample_data(system, system.initial_states()) : sample_data(system, march.solver(k).states); });
      if (const unsigned int parent = plan.chain[k].parent; parent != invalid_index)
      {
        data[k].has_data |= data[parent].has_data;
        data[k].has_negative_data |= data[parent].has_negative_data;
      }
      if (saved != nullptr)
        tallies[k] = std::move(saved->species[k].tally);
      // A resumed run does not see the flow of the periods before.
      if (saved != nullptr && plan.flow_source().may_change())
        data[k].range = {-HUGE_VAL, HUGE_VAL};
      else if (saved != nullptr) // format 1 has no subdomains, and only a guess of the turnover
        energy_is_accounted[k] = !saved->subdomain_of_cell.empty() && tallies[k].evidence.turnover.mass > 0;
    }
  }

  template <int dim>
  std::vector<Solution> Pass<dim>::solve(const Audience<dim> &audience)
  {
    const Timetable &timetable = given.timetable;
    PassView<dim> view(plan, given, march, audience, tallies);
    CheckpointClock clock;
    for (std::size_t first = tallies[0].n_windows, window = first; window < timetable.n_windows(); ++window)
    {
      if (window == first || timetable.starts_period(window))
        enter_period(timetable.period_of(window), audience.files);

      const auto began = std::chrono::steady_clock::now();
      advance(window, view);
      view.show_window_end(window);
      show_progress(window);
      if (window + 1 < timetable.n_windows() && audience.has_folder && !options.identity.empty())
        clock.save_if_due(
          audience.files ? &audience.files->folder() : nullptr, [&] { return checkpoint(audience.sampler); },
          plan.communicator);
      solve_seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    }

    std::vector<Solution> solutions;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      tallies[k].mending.include(solutions.emplace_back(march.gather(k, timetable.end(), {}, true)).mending);
    return solutions;
  }

  template <int dim>
  void Pass<dim>::enter_period(const unsigned int period, ResultFiles<dim> *files)
  {
    const std::weak_ptr<const Flow> before = march.system(0).medium->flow;
    march.enter_period(period);

    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      if (const Medium<dim> &medium = *march.system(k).medium; period > 0 && before.lock() != medium.flow)
        for (const std::string &warning : medium_warnings(medium))
          warn_once(warnings, warning, " This is in period " + std::to_string(period + 1) + ".");
      const bool has_bounds = has_maximum_principle(*march.system(k).medium);
      if (!has_bounds)
        data[k].range = {-HUGE_VAL, HUGE_VAL};
      if (march.solver(k).has_fallen_back())
        warn_once(
          warnings,
          "the panels lost accuracy on a subdomain's matrix, so UMFPACK solved it instead. That is slower, takes "
          "more memory, and may leave more round-off in the mass budget.");

      // Water that leaves its solute behind adds energy that the data have not brought, and so may a new pore volume.
      Tally &tally = tallies[k];
      const Flow &flow = *march.system(k).medium->flow;
      const bool stays_accounted =
        has_bounds && !flow.has_storage() && (flow.fillings.empty() || !plan.flow_source().may_change());
      if (!energy_is_accounted[k] || !stays_accounted)
        tally.evidence.turnover.raise_to(march.solver(k).turnover_of_states());
      energy_is_accounted[k] = stays_accounted;

      // A checkpoint of format 1 holds nothing on the interfaces of the periods before.
      for (unsigned int missing = tally.interfaces.size(); missing <= period; ++missing)
      {
        const Coupling &coupling = missing == period ? march.coupling(k) : march.system(k).coupling(missing);
        tally.interfaces.push_back(coupling.results);
        if (files && k == 0)
          files->write_coupling(missing, coupling);
      }
    }
  }

  template <int dim>
  void Pass<dim>::advance(const std::size_t window, PassView<dim> &view)
  {
    WindowHooks hooks = view.hooks(window);
    if (plan.settings.study.error_equation)
      hooks.on_iterate = [&](const double norm) { iterate_errors.push_back(norm); };
    std::vector<Past> pasts;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      pasts.push_back({tallies[k].evidence.turnover, !is_only_noise(k)});
    const WindowOutcome outcome = march.solve(window, pasts, hooks);
    const Window span = given.timetable.window(window);
    double cell_steps = 0;
    for (unsigned int s = 0; s < span.steps.size(); ++s)
      cell_steps += double(span.steps[s]) * double(given.decomposition.cells[s].size());

    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      Tally &tally = tallies[k];
      tally.converged = tally.converged && (outcome.converged || k != outcome.most_doubtful());
      tally.iterations = std::max(tally.iterations, outcome.iterations);
      tally.cell_steps += cell_steps;
      tally.solved_cell_steps += (outcome.iterations + 1) * cell_steps;
      add_evidence(tally.evidence, outcome, k, window, given.decomposition);
      add_measurements(tally, march.solver(k), span, plan.columns,
                       [&](const double time, const std::vector<double> &row) { view.show_row(k, time, row); });
      ++tally.n_windows;
    }
  }

  template <int dim>
  void Pass<dim>::show_progress(const std::size_t window) const
  {
    const Timetable &timetable = given.timetable;
    const std::size_t n = timetable.n_windows();
    if (timetable.is_stepwise(timetable.period_of(window)) && 10 * (window + 1) / n > 10 * window / n)
      options.note("  window " + std::to_string(window + 1) + " of " + std::to_string(n) +
                   ", t = " + rounded_text(timetable.window(window).end, 6) + ": " +
                   rounded_text(tallies[0].solved_cell_steps / tallies[0].cell_steps, 3) + " rounds on average");
  }

  template <int dim>
  Checkpoint Pass<dim>::checkpoint(const Sampler *sampler) const
  {
    Checkpoint saved;
    saved.identity = options.identity;
    saved.species.clear();
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      saved.species.push_back(
        {tallies[k], all_states(march.solver(k).states, march.system(k).subdomains, given.graph, plan.communicator)});
    saved.subdomain_of_cell = given.decomposition.subdomain_of_cell;
    saved.learnt = march.learnt();
    saved.dry_parts = march.saved_dry_parts();
    if (sampler)
      saved.search = sampler->state();
    return saved;
  }

  template <int dim>
  bool Pass<dim>::is_sound() const
  {
    return std::all_of(tallies.begin(), tallies.end(),
                       [](const Tally &tally) {
                         return tally.converged && tally.evidence.growth.window == 0 &&
                                std::isfinite(tally.largest_mass);
                       });
  }

  template <int dim>
  Results Pass<dim>::shared_results() const
  {
    Results found;
    found.water = water_budget(*march.system(0).medium);
    found.n_cells = plan.mesh.n_cells();
    found.n_subdomains = given.decomposition.size();
    found.steps = given.timetable.steps();
    found.degree = *given.discretization.degree;
    for (unsigned int period = 0; period < found.steps.size(); ++period)
    {
      found.period_ends.push_back(given.timetable.span(period).second);
      for (unsigned int s = 0; s < found.n_subdomains; ++s)
        found.steps_per_cell +=
          double(found.steps[period][s]) * double(given.decomposition.cells[s].size()) / found.n_cells;
    }
    found.rounds = tallies[0].solved_cell_steps / tallies[0].cell_steps;
    found.iterate_errors = iterate_errors;
    found.warnings = warnings;
    return found;
  }

  template <int dim>
  std::vector<Results> Pass<dim>::results(const std::vector<Solution> &solutions) const
  {
    std::vector<Results> list(plan.n_species(), shared_results());
    for (std::size_t k = 0; k < list.size(); ++k)
    {
      Results &found = list[k];
      found.name = plan.species_name(k);
      copy_tally(tallies[k], plan.columns, given.timetable, plan.settings.output, found);
      found.budget = named_budget(plan.problem, plan.columns, tallies[k].last_row);
      for (std::size_t i = 0; i < found.observations.size(); ++i)
        found.observations[i].head =
          head_at(plan.mesh, *march.system(k).medium->flow, plan.probes()[plan.settings.output.points.size() + i]);
      found.concentration = solutions[k].concentration;
      for (unsigned int cell = 0; cell < found.n_cells; ++cell)
        found.flux.push_back(mean_flux(plan.mesh, solutions[k], cell));

      const std::string which = list.size() > 1 ? about_species(found.name) : "";
      const Verdict coupling = judge(tallies[k], is_only_noise(k), plan, given);
      const Turnover at_end = march.solver(k).turnover_of_states();

      // After a random guess, a case without data holds nothing but the error of the iteration.
      if (given.discretization.element == ElementKind::polynomial)
        add_mending(found, tallies[k], march.solver(k).bounds({given.timetable.end()}).front());
      const Verdict bounds = data[k].has_data
                               ? judge_bounds(found, tallies[k], at_end, data[k], plan, *march.system(k).medium, k)
                               : Verdict();
      const std::string &fault = coupling.fault.empty() ? bounds.fault : coupling.fault;
      found.converged = fault.empty();
      found.fault = found.converged ? "" : fault + which;
      for (const std::string &warning : {bounds.warning, coupling.warning})
        if (!warning.empty())
          found.warnings.push_back(warning + which);
    }
    return list;
  }

  template class Pass<2>;
  template class Pass<3>;
} // namespace ventcel
