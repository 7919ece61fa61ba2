#include <ventcel/driver/advice.h>
#include <ventcel/driver/findings.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/measure/budget.h>
#include <ventcel/measure/points.h>

namespace ventcel
{
  namespace
  {
    void describe_layout(const Layout &layout, Results &results)
    {
      results.n_cells = layout.decomposition.subdomain_of_cell.size();
      results.n_subdomains = layout.decomposition.size();
      results.steps = layout.timetable.steps();
      results.degree = *layout.discretization.degree;
      for (unsigned int period = 0; period < results.steps.size(); ++period)
      {
        results.period_ends.push_back(layout.timetable.span(period).second);
        for (unsigned int s = 0; s < results.n_subdomains; ++s)
          results.steps_per_cell +=
            double(results.steps[period][s]) * double(layout.decomposition.cells[s].size()) / results.n_cells;
      }
    }

    template <int dim>
    void describe_measures(const Tally &tally, const Equations<dim> &equations, Results &results)
    {
      const Site<dim> &site = equations.site;
      results.iterations = tally.iterations;
      results.rounds = tally.solved_cell_steps / tally.cell_steps;
      results.interfaces = tally.interfaces;
      results.minimum = tally.minimum;
      results.maximum = tally.maximum;
      results.mass = total_budget(site.columns, tally.last_row.data());
      results.mass.initial = tally.initial_mass;
      results.budget = named_budget(site.problem, site.columns, tally.last_row);
      results.water = water_budget(*equations.of_species.front().medium);

      const OutputSettings &output = site.settings.output;
      const std::size_t n_points = output.points.size();
      for (std::size_t i = 0; i < output.observations.size(); ++i)
        results.observations.push_back(
          {output.observations[i].name, head_at(site.mesh, equations.flow(), site.probes[n_points + i]), {}});

      const std::vector<double> &times = equations.layout.timetable.output_times();
      for (std::size_t k = 0; k < tally.point_values.size() && k < times.size(); ++k)
      {
        const double *values = tally.point_values[k].data();
        results.points.push_back({times[k], {values, values + n_points}});
        for (std::size_t i = 0; i < output.observations.size(); ++i)
          results.observations[i].values.push_back(values[n_points + i]);
      }
    }

    template <int dim>
    Ending ending_of(const Equations<dim> &equations, const std::size_t species, const SpeciesState &state,
                     const ValueRange &bounds, const double mass)
    {
      Ending ending{state.turnover, equations.turnover(species, state.subdomains), mass, bounds};
      ending.noise = std::max(1e-9, 10 * equations.site.settings.schwarz.tolerance);
      ending.has_solution = state.has_solution;
      ending.is_mended = equations.is_mended();
      ending.has_stages = equations.layout.timetable.scheme().n_stages() > 1;
      ending.bounds_mass = !equations.flow().has_storage();
      ending.bounds_energy = ending.bounds_mass && equations.of_species[species].has_maximum_principle &&
                             !equations.site.columns.has_precipitate;
      return ending;
    }
  } // namespace

  template <int dim>
  void add_warnings(const Equations<dim> &equations, const std::size_t window, Warnings &warnings)
  {
    const Timetable &timetable = equations.layout.timetable;
    for (const auto &species : equations.of_species)
      if (timetable.starts_period(window))
        warnings.add(medium_warnings(*species.medium),
                     " This is in period " + std::to_string(timetable.period_of(window) + 1) + ".");
  }

  void add_warnings(const WindowSolver &solver, Warnings &warnings)
  {
    if (solver.has_fallen_back())
      warnings.add(
        "the panels lost accuracy on a subdomain's matrix, so UMFPACK solved it instead. That is slower, takes "
        "more memory, and may leave more round-off in the mass budget.");
  }

  template <int dim>
  Findings conclude(const Equations<dim> &equations, Progress progress, const std::vector<WindowMeasures> &last_window,
                    const Warnings &warnings, const double solve_seconds)
  {
    const Site<dim> &site = equations.site;
    Findings found{{}, {}, true, solve_seconds};
    for (std::size_t k = 0; k < site.n_species(); ++k)
    {
      Tally &tally = progress.tallies[k];
      const SpeciesState &state = progress.state[k];
      const ValueRange &bounds = last_window[k].bounds;
      const Solution &solution = found.solutions.emplace_back(equations.solution(
        k, [&](const std::size_t s) { return state.subdomains[s].unknowns; }, bounds, true));
      tally.mending.include(solution.mending);
      found.needs_shorter_steps = found.needs_shorter_steps || tally.evidence.reaction;

      Results &results = found.results.emplace_back();
      results.name = site.species_name(k);
      results.warnings = warnings.texts();
      describe_layout(equations.layout, results);
      describe_measures(tally, equations, results);
      results.concentration = solution.concentration;
      for (unsigned int cell = 0; cell < results.n_cells; ++cell)
        results.flux.push_back(mean_flux(site.mesh, solution, cell));
      if (equations.is_mended())
      {
        results.minimum = bounds.clip(results.minimum);
        results.maximum = bounds.clip(results.maximum);
        results.moved_mass = moved_share(tally);
      }

      const Ending ending = ending_of(equations, k, state, bounds, results.mass.final);
      for (const Breach &breach : judge(tally, ending))
      {
        const std::string text = advice(breach, tally, ending, site, equations.layout) +
                                 (site.n_species() > 1 ? about_species(results.name) : "");
        if (!breach.is_fault)
          results.warnings.push_back(text);
        else if (std::exchange(results.converged, false))
          results.fault = text;
        found.needs_shorter_steps = found.needs_shorter_steps || breach.rule == Rule::negative_total;
        found.is_sound = found.is_sound && breach.rule > Rule::growth;
      }
    }
    return found;
  }

  template void add_warnings(const Equations<2> &, std::size_t, Warnings &);
  template void add_warnings(const Equations<3> &, std::size_t, Warnings &);
  template Findings conclude(const Equations<2> &, Progress, const std::vector<WindowMeasures> &, const Warnings &,
                             double);
  template Findings conclude(const Equations<3> &, Progress, const std::vector<WindowMeasures> &, const Warnings &,
                             double);
} // namespace ventcel
