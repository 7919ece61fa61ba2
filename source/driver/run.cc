#include <ventcel/driver/pass.h>
#include <ventcel/driver/reference.h>
#include <ventcel/driver/run.h>
#include <ventcel/driver/saved_layout.h>
#include <ventcel/driver/tolerance_search.h>
#include <ventcel/layout/step_planning.h>

namespace ventcel
{
  namespace
  {
    /// The first species' results, with the faults and the warnings of all. A case that names none has no list of them.
    Results combined(std::vector<Results> species)
    {
      if (species.front().name.empty())
        return std::move(species.front());

      Results all = species.front();
      for (const Results &one : species)
      {
        if (all.converged && !one.converged)
          all.fault = one.fault;
        all.converged = all.converged && one.converged;
        for (const std::string &warning : one.warnings)
          if (std::count(all.warnings.begin(), all.warnings.end(), warning) == 0)
            all.warnings.push_back(warning);
      }
      all.species = std::move(species);
      return all;
    }

    /// Gives the search its saved state. Returns the checkpoint if it holds any window.
    template <int dim>
    std::optional<Checkpoint> take_up_checkpoint(const ResultFiles<dim> &files,
                                                 std::optional<ToleranceSearch<dim>> &search, const RunOptions &options)
    {
      std::optional<Checkpoint> saved = files.load_checkpoint(options.identity);
      const bool has_pass = search && saved && saved->search.pass > 0;
      if (has_pass && !search->take_up(std::move(saved->search)))
      {
        options.note("The saved search for steps had other periods, so it starts again.");
        return std::nullopt;
      }

      const std::string pass = has_pass ? "pass " + std::to_string(search->state().pass) : "";
      if (!saved || saved->n_windows() == 0)
      {
        options.note(has_pass ? "Resuming with " + pass + "."
                              : "No window has been saved, so the run starts from the beginning.");
        return std::nullopt;
      }
      options.note("Resuming after window " + std::to_string(saved->n_windows()) + (has_pass ? " of " : "") + pass +
                   ".");
      return saved;
    }

    template <int dim>
    std::string steps_text(const Settings &settings, const std::optional<ToleranceSearch<dim>> &search,
                           const RunOptions &options)
    {
      return settings.time.tolerance
               ? options.case_with_steps(search->state().schedule, iteration_tolerance(settings, search->state()))
               : options.case_with_steps({}, settings.schwarz.tolerance);
    }

    /// `files` are null without an output folder.
    template <int dim>
    Findings take_passes(const Site<dim> &site, Media<dim> &media, const Plan &plan, const RunOptions &options,
                         ResultFiles<dim> *files, std::optional<ToleranceSearch<dim>> &search)
    {
      std::optional<Checkpoint> saved = options.resume ? take_up_checkpoint(*files, search, options) : std::nullopt;
      Findings found;
      const auto take_pass = [&](const Layout &wanted, const Observer &observer, Sampler *sampler)
      {
        const std::optional<Layout> earlier = saved ? saved_layout(site, media, wanted, *saved) : std::nullopt;
        const Layout &layout = earlier ? *earlier : wanted;
        if (saved)
        {
          require_of_checkpoint(saved->n_windows() < layout.timetable.n_windows(), site);
          files->go_on_from(saved->files);
        }

        const double seconds_before = found.solve_seconds;
        Audience<dim> audience(options, observer, files, sampler);
        found = solve_pass(site, media, layout, std::exchange(saved, std::nullopt), plan.warnings, audience);
        found.solve_seconds += seconds_before;
        for (Results &results : found.results)
          results.iterate_errors = audience.iterate_errors;
      };

      if (!search)
      {
        take_pass(plan.layout, options.observer, nullptr);
        return found;
      }

      // The observer is to see one solution, and no pass knows that it is the last.
      const Observer &observer = options.observer;
      for (bool is_last = false; !is_last;)
      {
        Sampler sampler = search->begin_pass();
        const Layout layout = search->layout();
        take_pass(layout, {observer.on_iteration, {}, {}}, &sampler);
        is_last = search->finish_pass(found, layout);
      }
      if (!found.is_sound)
        return found;
      if (observer.on_step || observer.on_output || observer.on_snapshot)
        take_pass(search->layout(), observer, nullptr);
      for (std::size_t k = 0; k < found.results.size(); ++k)
        search->report(found.results[k], k);
      return found;
    }
  } // namespace

  template <int dim>
  Results run(const Site<dim> &site, Media<dim> &media, const Plan &plan, const RunOptions &options)
  {
    const Settings &settings = site.settings;
    std::unique_ptr<ResultFiles<dim>> files;
    if (!settings.output.directory.empty())
      files = std::make_unique<ResultFiles<dim>>(site, plan.layout.timetable.output_times(), options.case_text,
                                                 bool(options.case_with_steps));

    std::optional<ToleranceSearch<dim>> search;
    if (settings.time.tolerance || settings.discretization.tolerance)
      search.emplace(site, media, plan, options);

    Findings found;
    try
    {
      found = take_passes(site, media, plan, options, files.get(), search);
    }
    catch (const InputError &)
    {
      // The case has to change, so this run cannot be resumed.
      if (files)
        files->discard();
      throw;
    }

    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - options.start;
    for (Results &results : found.results)
    {
      results.solve_seconds = found.solve_seconds;
      results.setup_seconds = seconds.count() - found.solve_seconds;
    }

    const auto publish = [&]
    {
      Results all = combined(std::move(found.results));
      if (files)
        files->publish(all, options.case_with_steps ? steps_text(settings, search, options) : "");
      return all;
    };

    try
    {
      compare_with_reference(site, media, options, found);
    }
    catch (const InputError &error)
    {
      // A reference that fails must not cost the finished run.
      found.results.front().warnings.push_back(std::string("no errors were measured, because the reference failed: ") +
                                               error.what());
      publish();
      throw;
    }
    return publish();
  }

  template Results run(const Site<2> &, Media<2> &, const Plan &, const RunOptions &);
  template Results run(const Site<3> &, Media<3> &, const Plan &, const RunOptions &);
} // namespace ventcel
