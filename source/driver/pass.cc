#include <ventcel/driver/pass.h>
#include <ventcel/driver/storage.h>
#include <ventcel/measure/peaks.h>

namespace ventcel
{
  template <int dim>
  Findings solve_pass(const Site<dim> &site, Media<dim> &media, const Layout &layout, std::optional<Checkpoint> saved,
                      Warnings warnings, Audience<dim> &audience)
  {
    const Timetable &timetable = layout.timetable;
    const std::size_t first = saved ? saved->n_windows() : 0;

    std::optional<Equations<dim>> equations(std::in_place, site, layout, media, first);
    const std::vector<PeakCurve> curves = peak_curves(site.problem, site.settings, site.columns);
    PeakWatch watch = saved ? std::move(saved->peaks) : PeakWatch::of(curves, site.columns);
    Progress progress(*equations, std::move(saved));
    audience.begin();

    std::unique_ptr<WindowSolver> solver;
    std::vector<Coupling> couplings;
    WindowResult result;
    std::chrono::duration<double> solving{};

    for (std::size_t number = first; number < timetable.n_windows(); ++number)
    {
      const Window window = timetable.window(number);
      const unsigned int period = timetable.period_of(number);

      // Assemble again only where the medium has changed. The old equations go first, to make room.
      if (number > first && !equations->serve(number, media))
      {
        solver.reset();
        equations.emplace(site, layout, media, number);
        add_warnings(*equations, number, warnings);
      }

      // Fit the transmission conditions to the period's steps, and factor.
      if (!solver || timetable.starts_period(number))
      {
        progress.carry_into(*equations, number);
        if (!solver)
          solver = equations->make_solver();
        couplings = equations->couplings(period);
        solver->enter_period(equations->period_for_solver(period, couplings));
        require_of_checkpoint(solver->recall(std::exchange(progress.learnt, {})), site);
        add_warnings(*solver, warnings);
        audience.show_period(*equations, period, couplings, progress.tallies);
      }

      // Iterate until the subdomains agree.
      const auto began = std::chrono::steady_clock::now();
      result = solver->solve(window, progress.state, audience.hooks(*equations, number, couplings, progress.tallies));
      settle_storage(*equations, number, progress.state, result);

      // Measure, show and save.
      for (std::size_t k = 0; k < site.n_species(); ++k)
      {
        progress.tallies[k].add_iteration(result, k, window, layout.decomposition);
        progress.tallies[k].add_measures(
          result.species[k], window, site.columns,
          watch.following(k, curves, window, timetable.starts_period(number + 1), audience.rows_of(k)));
      }
      progress.state = std::move(result.state);
      audience.show_window(*equations, number, progress, result.species);
      if (number + 1 < timetable.n_windows() && audience.wants_checkpoint())
      {
        const bool goes_on = !timetable.starts_period(number + 1) && equations->serve(number + 1, media);
        Checkpoint checkpoint = progress.checkpoint(*equations, goes_on ? solver->learnt() : Learnt());
        checkpoint.peaks = watch;
        audience.save(std::move(checkpoint));
      }
      solving += std::chrono::steady_clock::now() - began;
    }

    std::vector<std::vector<ComparedPeak>> peaks;
    for (std::size_t k = 0; k < site.n_species(); ++k)
      peaks.push_back(watch.peaks(k, peak_curves(problem_of(site.problem, k), site.settings, site.columns),
                                  progress.tallies[k], progress.state[k].turnover.mass,
                                  equations->is_mended() ? result.species[k].bounds : ValueRange()));
    Findings found = conclude(*equations, std::move(progress), result.species, warnings, solving.count());
    found.peaks = std::move(peaks);
    for (std::size_t k = 0; k < site.n_species(); ++k)
      found.results[k].peaks = peak_results(curves, found.peaks[k]);
    return found;
  }

  template Findings solve_pass(const Site<2> &, Media<2> &, const Layout &, std::optional<Checkpoint>, Warnings,
                               Audience<2> &);
  template Findings solve_pass(const Site<3> &, Media<3> &, const Layout &, std::optional<Checkpoint>, Warnings,
                               Audience<3> &);
} // namespace ventcel
