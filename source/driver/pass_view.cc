#include <ventcel/driver/pass_view.h>

namespace ventcel
{
  template <int dim>
  PassView<dim>::PassView(const Plan<dim> &run_plan, const Layout &given_layout, const TimeMarch<dim> &running,
                          const Audience<dim> &onlookers, std::vector<Tally> &of_species)
    : plan(run_plan)
    , given(given_layout)
    , march(running)
    , audience(onlookers)
    , tallies(of_species)
  {
  }

  template <int dim>
  WindowHooks PassView<dim>::hooks(const std::size_t window)
  {
    const Observer &observer = audience.observer;
    WindowHooks made;
    made.on_iteration = [&, window](const unsigned int iteration, const double residual)
    {
      if (audience.files)
        audience.files->write_iteration(window + 1, iteration, residual);
      if (audience.on_long_iteration && !given.timetable.is_stepwise(given.timetable.period_of(window)))
        audience.on_long_iteration(window + 1, iteration, residual);
      if (observer.on_iteration)
        observer.on_iteration(window + 1, iteration, residual);
    };
    const bool is_mended = plan.settings.discretization.element == ElementKind::polynomial; // which shows a coarse mesh
    if ((audience.has_folder && plan.settings.output.fields) || is_mended || audience.sampler || observer.on_output ||
        observer.on_snapshot)
      made.on_snapshot = [&](const auto &...snapshot) { show_snapshot(snapshot...); };
    if (observer.on_step)
      made.on_step = [&](const auto &...step) { show_step(step...); };
    return made;
  }

  template <int dim>
  void PassView<dim>::show_row(const std::size_t species, const double time, const std::vector<double> &row) const
  {
    if (audience.files)
      audience.files->write_row(species, time, row);
    if (audience.sampler)
      audience.sampler->add_row(species, row);
  }

  template <int dim>
  void PassView<dim>::show_window_end(const std::size_t window) const
  {
    const Timetable &timetable = given.timetable;
    if (audience.files && timetable.starts_period(window + 1))
      audience.files->write_water(timetable, timetable.period_of(window), water_budget(*march.system(0).medium));
    if (!audience.sampler)
      return;

    const bool is_break = audience.sampler->waits_for_break(timetable.window(window).end);
    for (std::size_t k = 0; k < tallies.size(); ++k)
    {
      audience.sampler->add_extremes(k, tallies[k]);
      if (is_break)
        audience.sampler->add_sample(k, march.gather(k, timetable.window(window).end).concentration,
                                     tallies[k].last_row);
    }
  }

  template <int dim>
  std::vector<InterfaceSolution> PassView<dim>::interfaces_of(const std::size_t species, const Solution &solution) const
  {
    return interface_solutions(plan.mesh, given.decomposition, solution, march.coupling(species).conditions);
  }

  template <int dim>
  void PassView<dim>::show_snapshot(const double time, const UnknownsOf &unknowns_of) const
  {
    const Observer &observer = audience.observer;
    std::vector<Solution> solutions;
    for (std::size_t k = 0; k < plan.n_species(); ++k)
    {
      solutions.push_back(march.gather(k, time, unknowns_of, bool(observer.on_snapshot)));
      tallies[k].mending.include(solutions[k].mending);
      if (audience.sampler)
        audience.sampler->add_sample(k, solutions[k].concentration, march.solver(k).rows({time}));
    }

    const std::vector<double> &times = given.timetable.output_times();
    if (audience.files && plan.settings.output.fields)
      audience.files->write_fields(std::lower_bound(times.begin(), times.end(), time) - times.begin(),
                                   *march.system(0).medium, given.decomposition, solutions,
                                   interfaces_of(0, solutions[0]));
    if (observer.on_output)
      observer.on_output(time, solutions[0].concentration);
    for (unsigned int k = 0; k < solutions.size() && observer.on_snapshot; ++k)
    {
      Solution &solution = solutions[k];
      std::vector<InterfaceSolution> interfaces = interfaces_of(k, solution);
      const Space<dim> &space = march.system(k).space;
      std::vector<double> means;
      for (std::size_t i = 0; i < solution.multipliers.size(); i += space.modes.face)
        means.push_back(solution.multipliers[i]);
      observer.on_snapshot({time, std::move(solution.concentration), plan.mesh.faces_per_cell,
                            std::move(solution.fluxes), std::move(means), std::move(interfaces), k,
                            std::move(solution.coefficients), space.degrees.cell, space.degrees.is_mapped});
    }
  }

  template <int dim>
  void PassView<dim>::show_step(const unsigned int species, const unsigned int subdomain, const TimeGrid &grid,
                                const unsigned int step, const std::vector<double> &values)
  {
    const std::lock_guard lock(observer_mutex);
    audience.observer.on_step(
      {subdomain, grid.time(step), grid.time(step + 1), given.decomposition.cells[subdomain], values, species});
  }

  template class PassView<2>;
  template class PassView<3>;
} // namespace ventcel
