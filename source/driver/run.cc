#include <ventcel/base/checksum.h>
#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/result_files.h>
#include <ventcel/driver/result_warnings.h>
#include <ventcel/driver/run.h>
#include <ventcel/driver/window_solver.h>

#include <mutex>

namespace ventcel
{
  namespace
  {
    using Clock = std::chrono::steady_clock;

    /// A partition may change with the version of METIS, and a checkpoint does not survive that.
    template <int dim>
    CaseIdentity with_partition(CaseIdentity identity, const Plan<dim> &plan)
    {
      const std::vector<unsigned int> &parts = plan.decomposition.subdomain_of_cell;
      const std::string_view bytes(reinterpret_cast<const char *>(parts.data()), parts.size() * sizeof(parts[0]));
      identity.emplace_back("The checksum of the subdomains", std::to_string(checksum(bytes)));
      return identity;
    }

    template <int dim>
    class Runner
    {
    public:
      Runner(const Plan<dim> &run_plan, const RunOptions &run_options)
        : plan(run_plan)
        , options(run_options)
        , checkpoints(with_partition(options.identity, plan), plan.subdomains, plan.graph, plan.communicator)
        , states(plan.initial_states)
      {
      }

      /// Gives the solution at the end time.
      Solution solve()
      {
        open_folder();
        try
        {
          solve_windows();
          Solution solution = gather([&](const std::size_t s) { return states[s].unknowns; });
          measure_errors(solution);
          collect_results(solution);
          if (files)
            files->publish(results);
          return solution;
        }
        catch (const InputError &)
        {
          // The case has to change, so this run cannot be resumed.
          if (files)
            files->folder().discard();
          throw;
        }
      }

      Results results;

    private:
      void note(const std::string &text) const
      {
        if (options.note)
          options.note(text);
      }

      Solution gather(const std::function<std::vector<double>(std::size_t)> &unknowns_of) const
      {
        return gather_solution(plan.mesh, plan.decomposition, plan.subdomains, unknowns_of, plan.communicator);
      }

      bool has_folder() const { return !plan.settings.output.directory.empty(); }

      void open_folder();
      void solve_windows();
      WindowSolver::Hooks make_hooks();
      void add_measurements(const WindowSolver &solver, const Window &window);
      void measure_errors(const Solution &solution);
      void collect_results(const Solution &solution);

      const Plan<dim> &plan;
      const RunOptions &options;
      Checkpoints checkpoints;
      std::optional<ResultFiles<dim>> files; ///< on the root only
      std::vector<SubdomainState> states;
      Tally tally;
      std::mutex observer_mutex;
    };

    template <int dim>
    void Runner<dim>::open_folder()
    {
      if (!has_folder())
        return;
      if (plan.communicator.is_root())
        files.emplace(plan, options.case_text);

      std::optional<Checkpoint> saved =
        options.resume ? checkpoints.load(plan.settings.output.directory) : std::nullopt;
      if (saved && saved->tally.n_windows > 0)
      {
        tally = std::move(saved->tally);
        states = std::move(saved->states);
        if (tally.n_windows >= plan.timetable.n_windows() || tally.last_row.size() != plan.columns.size())
          throw InputError("The checkpoint in " + plan.settings.output.directory.string() + " does not fit this case.");
        if (files)
          files->folder().resume(saved->files);
        note("Resuming after window " + std::to_string(tally.n_windows) + ".");
        return;
      }

      if (options.resume)
        note("No window has been saved, so the run starts from the beginning.");
      else if (files && exists(OutputFolder::checkpoint_file(plan.settings.output.directory)))
        note("This run replaces an unfinished one, which --resume would have continued.");
      if (files)
      {
        checkpoints.start_run(files->folder());
        files->write_headers();
      }
    }

    template <int dim>
    WindowSolver::Hooks Runner<dim>::make_hooks()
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
        hooks.on_iterate = [&](const double norm) { results.iterate_errors.push_back(norm); };

      if ((has_folder() && plan.settings.output.fields) || observer.on_output)
        hooks.on_snapshot = [&](const double time, const auto &unknowns_of)
        {
          const Solution solution = gather(unknowns_of);
          const std::vector<double> &times = plan.timetable.output_times();
          if (files && plan.settings.output.fields)
            files->write_fields(std::lower_bound(times.begin(), times.end(), time) - times.begin(), solution);
          if (observer.on_output)
            observer.on_output(time, solution.concentration);
        };

      if (observer.on_step)
        hooks.on_step = [&](const unsigned int subdomain, const TimeGrid &grid, const unsigned int step,
                            const std::vector<double> &values)
        {
          const std::lock_guard lock(observer_mutex);
          observer.on_step(
            {subdomain, grid.time(step), grid.time(step + 1), plan.decomposition.cells[subdomain], values});
        };
      return hooks;
    }

    template <int dim>
    void Runner<dim>::solve_windows()
    {
      const Timetable &timetable = plan.timetable;
      const WindowSolver::Hooks hooks = make_hooks();
      WindowSolver solver(plan.subdomains, plan.graph, timetable, plan.settings, plan.columns, plan.communicator);

      for (const std::size_t first = tally.n_windows; tally.n_windows < timetable.n_windows();)
      {
        const std::size_t number = tally.n_windows;
        if (number == first || timetable.starts_period(number))
          solver.enter_period(timetable.period_of(number), plan.couplings[timetable.period_of(number)].conditions);
        if (timetable.starts_period(number))
          for (SubdomainState &state : states)
            state.interface_data.clear(); // it belongs to other transmission conditions

        const Clock::time_point began = Clock::now();
        const Window window = timetable.window(number);
        const Convergence convergence = solver.solve(window, states, hooks);
        tally.converged = tally.converged && convergence.converged();
        tally.iterations = std::max(tally.iterations, convergence.iterations());
        add_measurements(solver, window);

        if (++tally.n_windows < timetable.n_windows() && has_folder() && !options.identity.empty())
          checkpoints.save_if_due(files ? &files->folder() : nullptr, tally, states);
        results.solve_seconds += std::chrono::duration<double>(Clock::now() - began).count();
      }
      results.setup_seconds =
        std::chrono::duration<double>(Clock::now() - options.start).count() - results.solve_seconds;
    }

    template <int dim>
    void Runner<dim>::add_measurements(const WindowSolver &solver, const Window &window)
    {
      const Columns &columns = plan.columns;
      const auto [least, largest] = solver.extremes();
      tally.minimum = std::min(tally.minimum, least);
      tally.maximum = std::max(tally.maximum, largest);

      // A row for each time of the finest grid, a few thousand at once.
      const TimeGrid finest{window.begin, window.end, *std::max_element(window.steps.begin(), window.steps.end())};
      tally.last_row.resize(columns.size());
      const std::vector<double> before = tally.last_row;
      for (unsigned int n = tally.n_windows == 0 ? 0 : 1; n <= finest.n_steps;)
      {
        std::vector<double> times;
        while (n <= finest.n_steps && times.size() < 4096)
          times.push_back(finest.time(n++));
        const std::vector<double> rows = solver.rows(times);
        for (std::size_t k = 0; k < times.size(); ++k)
        {
          for (unsigned int column = 0; column < columns.size(); ++column)
            tally.last_row[column] = rows[k * columns.size() + column] + (columns.adds_up(column) ? before[column] : 0);
          const double mass = total_budget(columns, tally.last_row.data()).final;
          tally.largest_mass = std::max(tally.largest_mass, std::abs(mass));
          if (times[k] == 0)
            tally.initial_mass = mass;
          if (files)
            files->write_row(times[k], tally.last_row.data());
        }
      }

      for (const double time : window.snapshot_times)
      {
        const std::vector<double> row = solver.rows({time});
        tally.point_values.emplace_back(row.begin() + columns.point(0), row.end());
      }
    }

    template <int dim>
    void Runner<dim>::measure_errors(const Solution &solution)
    {
      Errors errors;
      if (plan.settings.single_domain_steps.empty())
        errors = errors_against_formulas(plan.mesh, solution, plan.problem, plan.timetable.end());
      else
      {
        note("Solving the single-domain reference.");
        const Plan<dim> single = plan.single_domain();
        errors = errors_against(plan.mesh, solution, Runner(single, RunOptions()).solve());
      }
      results.concentration_error = errors.concentration;
      results.flux_error = errors.flux;
    }

    template <int dim>
    void Runner<dim>::collect_results(const Solution &solution)
    {
      results.converged =
        tally.converged && std::isfinite(tally.largest_mass + total_budget(plan.columns, tally.last_row.data()).final);
      results.iterations = tally.iterations;
      results.n_cells = plan.mesh.n_cells();
      results.n_subdomains = plan.decomposition.size();
      results.steps = plan.timetable.steps();
      results.interfaces = plan.interfaces;
      results.minimum = tally.minimum;
      results.maximum = tally.maximum;
      results.mass = total_budget(plan.columns, tally.last_row.data());
      results.mass.initial = tally.initial_mass;
      for (std::size_t k = 0; k < tally.point_values.size() && k < plan.timetable.output_times().size(); ++k)
        results.points.push_back({plan.timetable.output_times()[k], tally.point_values[k]});
      results.concentration = solution.concentration;
      for (unsigned int cell = 0; cell < results.n_cells; ++cell)
        results.flux.push_back(mean_flux(plan.mesh, solution, cell));

      results.warnings = plan.warnings;
      for (const std::string &warning :
           result_warnings(results, plan.has_negative_data, tally.largest_mass, plan.settings))
        results.warnings.push_back(warning);
    }
  } // namespace

  template <int dim>
  Results run(const Plan<dim> &plan, const RunOptions &options)
  {
    Runner<dim> whole(plan, options);
    whole.solve();
    return std::move(whole.results);
  }

  template Results run(const Plan<2> &, const RunOptions &);
  template Results run(const Plan<3> &, const RunOptions &);
} // namespace ventcel
