#include <ventcel/base/text.h>
#include <ventcel/driver/audience.h>
#include <ventcel/fem/problem_mesh.h>
#include <ventcel/measure/budget.h>

namespace ventcel
{
  template <int dim>
  void Audience<dim>::begin()
  {
    Checkpoint first;
    first.identity = options.identity;
    if (sampler)
      first.search = sampler->state();
    if (files && files->begin(first) && !options.resume)
      options.note("This run replaces an unfinished one, which --resume would have continued.");
  }

  template <int dim>
  void Audience<dim>::show_period(const Equations<dim> &equations, const unsigned int period,
                                  const std::vector<Coupling> &couplings, std::vector<Tally> &tallies)
  {
    // A checkpoint of format 1 holds nothing on the interfaces of the periods before.
    for (unsigned int missing = tallies.front().interfaces.size(); missing <= period; ++missing)
    {
      const std::vector<Coupling> &its = missing == period ? couplings : equations.couplings(missing);
      for (std::size_t k = 0; k < tallies.size(); ++k)
        tallies[k].interfaces.push_back(its[k].results);
      if (files)
        files->write_coupling(missing, its.front());
    }
  }

  template <int dim>
  WindowHooks Audience<dim>::hooks(const Equations<dim> &equations, const std::size_t window,
                                   const std::vector<Coupling> &couplings, std::vector<Tally> &tallies)
  {
    const Timetable &timetable = equations.layout.timetable;
    const bool is_long = !timetable.is_stepwise(timetable.period_of(window));

    WindowHooks made;
    made.on_iteration = [this, window, is_long](const unsigned int iteration, const double residual)
    {
      if (files)
        files->write_iteration(window + 1, iteration, residual);
      if (options.on_long_iteration && is_long)
        options.on_long_iteration(window + 1, iteration, residual);
      if (observer.on_iteration)
        observer.on_iteration(window + 1, iteration, residual);
    };

    if (equations.site.settings.study.error_equation)
      made.on_iterate = [this](const double norm) { iterate_errors.push_back(norm); };

    // Mending shows a coarse mesh, so it is done even where nobody looks.
    if ((files && files->takes_fields()) || equations.is_mended() || sampler || observer.on_output ||
        observer.on_snapshot)
      made.on_snapshot = [&](const double time, const std::vector<Instant> &instants)
      { show_snapshot(equations, time, instants, couplings, tallies); };

    if (observer.on_step)
      made.on_step = [&](const unsigned int species, const unsigned int subdomain, const TimeGrid &grid,
                         const unsigned int step, const std::vector<double> &values)
      {
        const std::lock_guard lock(observer_mutex);
        observer.on_step({subdomain, grid.time(step), grid.time(step + 1),
                          equations.layout.decomposition.cells[subdomain], values, species});
      };
    return made;
  }

  template <int dim>
  RowSink Audience<dim>::rows_of(const std::size_t species)
  {
    return [this, species](const double time, const std::vector<double> &row)
    {
      if (files)
        files->write_row(species, time, row);
      if (sampler)
        sampler->add_row(species, row);
    };
  }

  template <int dim>
  void Audience<dim>::show_window(const Equations<dim> &equations, const std::size_t window, const Progress &progress,
                                  const std::vector<WindowMeasures> &measures)
  {
    const Timetable &timetable = equations.layout.timetable;
    const unsigned int period = timetable.period_of(window);
    const double end = timetable.window(window).end;
    if (files && timetable.starts_period(window + 1))
      files->write_water(timetable, period, water_budget(*equations.of_species.front().medium));

    const bool is_break = sampler && sampler->waits_for_break(end);
    for (std::size_t k = 0; sampler && k < progress.tallies.size(); ++k)
    {
      const auto unknowns_of = [&](const std::size_t s) { return progress.state[k].subdomains[s].unknowns; };
      sampler->add_extremes(k, progress.tallies[k]);
      if (is_break)
        sampler->add_sample(k, equations.solution(k, unknowns_of, measures[k].bounds).concentration,
                            progress.tallies[k].last_row);
    }

    const Tally &tally = progress.tallies.front();
    if (const std::size_t n = timetable.n_windows();
        timetable.is_stepwise(period) && 10 * (window + 1) / n > 10 * window / n)
      options.note("  window " + std::to_string(window + 1) + " of " + std::to_string(n) +
                   ", t = " + rounded_text(end, 6) + ": " +
                   rounded_text(tally.solved_cell_steps / tally.cell_steps, 3) + " rounds on average");
  }

  template <int dim>
  void Audience<dim>::save(Checkpoint checkpoint)
  {
    checkpoint.identity = options.identity;
    if (sampler)
      checkpoint.search = sampler->state();
    files->save(std::move(checkpoint));
  }

  template <int dim>
  void Audience<dim>::show_snapshot(const Equations<dim> &equations, const double time,
                                    const std::vector<Instant> &instants, const std::vector<Coupling> &couplings,
                                    std::vector<Tally> &tallies)
  {
    const Mesh<dim> &mesh = equations.site.mesh;
    const Decomposition &decomposition = equations.layout.decomposition;

    std::vector<Solution> solutions;
    for (std::size_t k = 0; k < instants.size(); ++k)
    {
      const auto unknowns_of = [&](const std::size_t s) { return instants[k].unknowns[s]; };
      solutions.push_back(equations.solution(k, unknowns_of, instants[k].bounds, bool(observer.on_snapshot)));
      tallies[k].mending.include(solutions[k].mending);
      if (sampler)
        sampler->add_sample(k, solutions[k].concentration, instants[k].row);
    }

    if (files)
      files->write_fields(time, *equations.of_species.front().medium, decomposition, solutions,
                          couplings.front().conditions);
    if (observer.on_output)
      observer.on_output(time, solutions[0].concentration);

    for (unsigned int k = 0; k < solutions.size() && observer.on_snapshot; ++k)
    {
      Solution &solution = solutions[k];
      const Space<dim> &space = equations.space;
      std::vector<InterfaceSolution> interfaces =
        interface_solutions(mesh, decomposition, solution, couplings[k].conditions);
      std::vector<double> means;
      for (std::size_t i = 0; i < solution.multipliers.size(); i += space.modes.face)
        means.push_back(solution.multipliers[i]);
      observer.on_snapshot({time, std::move(solution.concentration), mesh.most_faces(), mesh.padded(solution.fluxes),
                            mesh.padded(means), std::move(interfaces), k, std::move(solution.coefficients),
                            space.degrees.cell, space.degrees.is_mapped, fracture_cells(mesh)});
    }
  }

  template class Audience<2>;
  template class Audience<3>;
} // namespace ventcel
