#include <ventcel/base/checksum.h>
#include <ventcel/base/warning_list.h>
#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/degree_search.h>
#include <ventcel/driver/pass.h>
#include <ventcel/driver/step_planning.h>
#include <ventcel/fem/partition.h>
#include <ventcel/measure/errors.h>

#include <set>

namespace ventcel
{
  namespace
  {
    [[noreturn]] void refuse_other_subdomains(const std::filesystem::path &folder)
    {
      throw InputError(
        "The run in " + folder.string() +
        " began with other subdomains, perhaps from another version of METIS. Run without --resume to start again.");
    }

    bool shows_solution(const Observer &observer)
    {
      return observer.on_step || observer.on_output || observer.on_snapshot;
    }

    /// The subdomain of each cell in a saved run.
    template <int dim>
    std::vector<unsigned int> saved_subdomains(const Plan<dim> &plan, const Checkpoint &saved)
    {
      const DecompositionSettings &settings = plan.settings.decomposition;
      std::vector<unsigned int> parts = saved.subdomain_of_cell;
      bool fits = parts.size() == plan.mesh.n_cells();
      if (parts.empty())
      {
        parts = settings.partition == Partition::graph
                  ? unweighted_partition(plan.mesh, settings.n_parts)
                  : assign_cells(*plan.medium(plan.layout.timetable.span(0)), plan.settings);
        const std::string_view bytes(reinterpret_cast<const char *>(parts.data()), parts.size() * sizeof(parts[0]));
        fits = std::to_string(checksum(bytes)) == saved.partition_checksum;
      }
      if (!fits)
        refuse_other_subdomains(plan.settings.output.directory);
      return parts;
    }

    /// The layout that a saved pass began with, where that is not the `wanted` one.
    template <int dim>
    std::optional<Layout> saved_layout(const Plan<dim> &plan, const Layout &wanted, const Checkpoint &saved)
    {
      Decomposition parts(plan.mesh, saved_subdomains(plan, saved));
      if (parts.subdomain_of_cell == wanted.decomposition.subdomain_of_cell)
        return std::nullopt;

      // Another version of METIS gives as many parts, and the case gives their steps.
      if (plan.settings.decomposition.partition == Partition::graph && parts.size() == wanted.decomposition.size())
      {
        if (plan.settings.time.tolerance)
          refuse_other_subdomains(plan.settings.output.directory);
        const Layout given = plan.layout_for(std::move(parts.subdomain_of_cell));
        return plan.layout_for(given.decomposition, given.timetable, wanted.discretization.degree);
      }

      // Otherwise it had cut cells with equal steps in another way. Each part takes the most that a cell of it needs.
      std::set<std::pair<unsigned int, unsigned int>> overlaps;
      for (unsigned int cell = 0; cell < plan.mesh.n_cells(); ++cell)
        overlaps.emplace(parts.subdomain_of_cell[cell], wanted.decomposition.subdomain_of_cell[cell]);
      std::vector<std::vector<unsigned int>> steps(wanted.timetable.n_periods(),
                                                   std::vector<unsigned int>(parts.size()));
      for (std::size_t period = 0; period < steps.size(); ++period)
        for (const auto &[part, subdomain] : overlaps)
          steps[period][part] = std::max(steps[period][part], wanted.timetable.steps()[period][subdomain]);
      Layout layout =
        plan.layout_for(std::move(parts), wanted.timetable.with_steps(std::move(steps)), wanted.discretization.degree);
      layout.iteration_tolerance = wanted.iteration_tolerance;
      return layout;
    }

    template <int dim>
    std::vector<Solution> single_domain_solutions(const Plan<dim> &plan, const unsigned int degree)
    {
      Settings settings;
      settings.time.ends = plan.settings.time.ends;
      settings.time.scheme = scheme_of(plan.settings.time);
      std::vector<std::vector<unsigned int>> steps;
      for (unsigned int period = 0; period < settings.time.ends.size(); ++period)
        steps.push_back({entry_for_period(plan.settings.single_domain_steps, period, settings.time.ends.size(),
                                          "Reference/Single domain steps")});
      const Layout single =
        plan.layout_for({plan.mesh, std::vector<unsigned int>(plan.mesh.n_cells())}, {settings, steps}, degree);
      return Pass<dim>(plan, single, RunOptions(), nullptr).solve({});
    }

    std::string schedule_text(const Schedule &schedule, const unsigned int order)
    {
      unsigned long fewest = 0, most = 0;
      for (const std::vector<unsigned int> &steps : schedule.steps)
      {
        fewest += *std::min_element(steps.begin(), steps.end());
        most += *std::max_element(steps.begin(), steps.end());
      }
      const std::size_t n = schedule.ends.size();
      return (fewest < most ? std::to_string(fewest) + " to " : "") + std::to_string(most) + " steps of order " +
             std::to_string(order) + " in " + std::to_string(n) + (n == 1 ? " period" : " periods") +
             (schedule.is_single ? ", the same in all cells." : ".");
    }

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
          warn_once(all.warnings, warning);
      }
      all.species = std::move(species);
      return all;
    }

    /// One pass, or under a tolerance as many as it takes. The folder gets the last.
    template <int dim>
    class Run
    {
    public:
      Run(const Plan<dim> &run_plan, const RunOptions &run_options)
        : plan(run_plan)
        , options(run_options)
        , folder(plan.settings.output.directory)
      {
      }

      Results solve()
      try
      {
        if (plan.settings.time.tolerance)
          search.emplace(start_search(plan));
        if (space_tolerance)
        {
          state().pass = 1;
          state().degree = *plan.settings.discretization.degree;
        }
        if (options.resume)
          take_up_checkpoint();

        if (search || space_tolerance)
          take_passes();
        else
          take_pass(plan.layout, options.observer, nullptr);

        compare_with_reference();
        return publish();
      }
      catch (const InputError &)
      {
        // The case has to change, so this run cannot be resumed.
        if (has_written)
          files->folder().discard();
        throw;
      }

    private:
      void take_up_checkpoint()
      {
        saved = load_checkpoint(folder, options.identity, plan.communicator);
        if (search && saved && saved->search.pass > 0 && !search->can_take_up(saved->search))
        {
          saved.reset();
          return options.note("The saved search for steps had other periods, so it starts again.");
        }
        const bool has_pass = (search || space_tolerance) && saved && saved->search.pass > 0;
        if (has_pass)
          state() = std::move(saved->search);
        if (saved && saved->n_windows() == 0)
          saved.reset();

        const std::string pass = has_pass ? "pass " + std::to_string(state().pass) : "";
        options.note(saved ? "Resuming after window " + std::to_string(saved->n_windows()) + (has_pass ? " of " : "") +
                               pass + "."
                     : has_pass ? "Resuming with " + pass + "."
                                : "No window has been saved, so the run starts from the beginning.");
      }

      SearchState &state() { return search ? search->state : with_given_steps; }

      Layout layout_of_pass()
      {
        return search ? scheduled_layout(plan, state())
                      : plan.layout_for(plan.layout.decomposition, plan.layout.timetable, state().degree);
      }

      void take_passes()
      {
        if (search)
          options.note("Choosing the steps for a tolerance of " + rounded_text(*plan.settings.time.tolerance) +
                       ", in place of any given Steps.");
        const SamplePlan samples = search ? search->choice.samples : sample_plan(plan, {});

        // The observer is to see one solution, and no pass knows that it is the last.
        const Observer trial = {options.observer.on_iteration, {}, {}};
        for (bool is_last = false; !is_last;)
        {
          const std::string degree = space_tolerance ? " at degree " + std::to_string(state().degree) : "";
          options.note("Pass " + std::to_string(state().pass) + degree +
                       (search ? ": " + schedule_text(state().schedule, search->choice.order(state().schedule)) : "."));
          const Layout layout = layout_of_pass();
          Sampler sampler(samples, state(), plan.columns, plan.mesh.n_cells(), plan.n_species());
          const bool is_sound = take_pass(layout, trial, &sampler);
          if (search && search->give_up_local_steps(is_sound ? results.front().rounds : HUGE_VAL))
            continue;
          if (!is_sound)
            return;
          is_last = finish_pass(samples, layout);
        }
        if (shows_solution(options.observer))
          take_pass(layout_of_pass(), options.observer, nullptr);

        const bool misses = space_tolerance && !(mesh_error && mesh_error->size <= *space_tolerance);
        for (Results &one : results)
        {
          one.time_error = state().time_error;
          if (mesh_error)
            one.space_error = mesh_error->size;
          if (misses && std::exchange(one.converged, false))
            one.fault = unreached_tolerance(plan, state().degree, mesh_error);
        }
      }

      /// Returns whether it is the last, and otherwise sets up the next. The steps are found at one degree, and the
      /// same steps at the next degree show the error of the mesh.
      bool finish_pass(const SamplePlan &samples, const Layout &layout)
      {
        const bool has_lower_degree = !state().lower_degree.empty();
        if (has_lower_degree)
        {
          mesh_error = space_error(samples, state(), plan.mesh.n_cells());
          state().lower_degree.clear();
          options.note("  estimated error of the mesh " + rounded_text(mesh_error->size, 2));
          if (mesh_error->size <= *space_tolerance)
            return true;
        }
        else if (search)
        {
          const bool is_met = search->finish_pass();
          if ((state().time_error = search->error()))
            options.note("  estimated error " + rounded_text(*search->error(), 2));
          if (!is_met)
            return false;
        }

        if (!space_tolerance || state().degree == Discretization::highest_degree ||
            !plan.layout_if_it_fits(layout.decomposition, layout.timetable, state().degree + 1))
          return true;
        if (search && has_lower_degree)
          search->check_again(); // a sharper solution may need more steps
        else
        {
          state().lower_degree = std::exchange(state().samples, {});
          ++state().degree;
          ++state().pass;
        }
        return false;
      }

      /// Returns whether it is sound.
      bool take_pass(const Layout &wanted, const Observer &observer, Sampler *sampler)
      {
        const std::optional<Layout> earlier = saved ? saved_layout(plan, wanted, *saved) : std::nullopt;
        const Layout &layout = earlier ? *earlier : wanted;
        Pass<dim> pass(plan, layout, options, saved ? &*saved : nullptr);
        if (!folder.empty() && plan.communicator.is_root())
          open_files(sampler != nullptr);
        saved.reset();

        solutions =
          pass.solve({observer, !folder.empty(), files ? &*files : nullptr, sampler, options.on_long_iteration});
        results = pass.results(solutions);
        solve_seconds += pass.solve_seconds;
        setup_seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - options.start).count() - solve_seconds;
        return pass.is_sound();
      }

      /// Takes the folder's files back to the checkpoint, or starts them.
      void open_files(const bool is_searching)
      {
        if (!files)
          files.emplace(plan, options.case_text, bool(options.case_with_steps));
        if (saved)
          files->folder().resume(saved->files);
        else
        {
          if (!options.resume && !has_written && exists(OutputFolder::checkpoint_file(folder)))
            options.note("This run replaces an unfinished one, which --resume would have continued.");
          Checkpoint first;
          first.identity = options.identity;
          if (is_searching)
            first.search = state();
          files->folder().start(first.encode());
          files->write_headers();
        }
        has_written = true;
      }

      /// A reference that fails must not cost the finished run.
      void compare_with_reference()
      try
      {
        const bool has_formulas = plan.settings.single_domain_steps.empty();
        if (!has_formulas)
          options.note("Solving the single-domain reference.");
        const std::vector<Solution> references =
          has_formulas ? std::vector<Solution>() : single_domain_solutions(plan, results.front().degree);
        for (std::size_t k = 0; k < results.size(); ++k)
        {
          const Timetable &timetable = plan.layout.timetable;
          const auto medium = plan.medium(timetable.span(timetable.n_periods() - 1), k);
          const Errors errors = has_formulas ? errors_against_formulas(*medium, solutions[k], timetable.end())
                                             : errors_against(*medium, solutions[k], references[k]);
          results[k].concentration_error = errors.concentration;
          results[k].flux_error = errors.flux;
        }
      }
      catch (const InputError &error)
      {
        results.front().warnings.push_back(std::string("no errors were measured, because the reference failed: ") +
                                           error.what());
        publish();
        has_written = false;
        throw;
      }

      Results publish()
      {
        for (Results &one : results)
        {
          one.solve_seconds = solve_seconds;
          one.setup_seconds = setup_seconds;
        }
        Results all = combined(std::move(results));
        if (files && options.case_with_steps)
          files->folder().append(
            file_names::steps,
            search ? options.case_with_steps(search->state.schedule, iteration_tolerance(plan.settings, search->state))
                   : options.case_with_steps({}, plan.settings.schwarz.tolerance));
        if (files)
          files->publish(all);
        return all;
      }

      const Plan<dim> &plan;
      const RunOptions &options;
      const std::filesystem::path &folder;
      std::optional<Checkpoint> saved; ///< until a pass has taken it
      std::optional<StepSearch> search;
      const std::optional<double> &space_tolerance = plan.settings.discretization.tolerance;
      SearchState with_given_steps; ///< under that tolerance alone
      std::optional<SpaceError> mesh_error;
      std::optional<ResultFiles<dim>> files; ///< on the root only
      bool has_written = false;
      double solve_seconds = 0;
      double setup_seconds = 0;

      // For each species.
      std::vector<Solution> solutions;
      std::vector<Results> results;
    };
  } // namespace

  template <int dim>
  Results run(const Plan<dim> &plan, const RunOptions &options)
  {
    return Run<dim>(plan, options).solve();
  }

  template Results run(const Plan<2> &, const RunOptions &);
  template Results run(const Plan<3> &, const RunOptions &);
} // namespace ventcel
