#include <ventcel/base/checksum.h>
#include <ventcel/driver/pass.h>
#include <ventcel/fem/partition.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {
    /// The layout that a saved run began with, where that is not the plan's.
    template <int dim>
    std::optional<Layout> saved_layout(const Plan<dim> &plan, const Checkpoint &saved)
    {
      const DecompositionSettings &settings = plan.settings.decomposition;
      std::vector<unsigned int> parts = saved.subdomain_of_cell;
      bool fits = parts.size() == plan.mesh.n_cells();
      if (parts.empty())
      {
        parts = settings.partition == Partition::graph ? unweighted_partition(plan.mesh, settings.n_parts)
                                                       : plan.layout.decomposition.subdomain_of_cell;
        const std::string_view bytes(reinterpret_cast<const char *>(parts.data()), parts.size() * sizeof(parts[0]));
        fits = std::to_string(checksum(bytes)) == saved.partition_checksum;
      }
      if (!fits)
        throw InputError(
          "The run in " + plan.settings.output.directory.string() +
          " began with other subdomains, perhaps from another version of METIS. Run without --resume to start again.");
      if (parts == plan.layout.decomposition.subdomain_of_cell)
        return std::nullopt;
      return plan.layout_for(std::move(parts));
    }

    /// Takes the folder's files back to a checkpoint, or starts them.
    template <int dim>
    void open_files(ResultFiles<dim> &files, const std::optional<Checkpoint> &saved, const Plan<dim> &plan,
                    const RunOptions &options)
    {
      if (saved)
        return files.folder().resume(saved->files);
      if (!options.resume && exists(OutputFolder::checkpoint_file(plan.settings.output.directory)))
        options.note("This run replaces an unfinished one, which --resume would have continued.");
      Checkpoint first;
      first.identity = options.identity;
      files.folder().start(first.encode());
      files.write_headers();
    }

    template <int dim>
    Errors measure_errors(const Plan<dim> &plan, const Solution &solution, const RunOptions &options)
    {
      if (plan.settings.single_domain_steps.empty())
        return errors_against_formulas(plan.mesh, solution, plan.problem, plan.layout.timetable.end());

      options.note("Solving the single-domain reference.");
      Settings settings;
      settings.time.ends = plan.settings.time.ends;
      std::vector<std::vector<unsigned int>> steps;
      for (unsigned int period = 0; period < settings.time.ends.size(); ++period)
        steps.push_back({entry_for_period(plan.settings.single_domain_steps, period, settings.time.ends.size(),
                                          "Reference/Single domain steps")});
      const Layout single =
        plan.layout_for({plan.mesh, std::vector<unsigned int>(plan.mesh.n_cells())}, {settings, steps});
      return errors_against(plan.mesh, solution, Pass<dim>(plan, single, RunOptions(), nullptr).solve());
    }
  } // namespace

  template <int dim>
  Results run(const Plan<dim> &plan, const RunOptions &options)
  {
    const std::filesystem::path &folder = plan.settings.output.directory;
    std::optional<Checkpoint> saved =
      options.resume ? load_checkpoint(folder, options.identity, plan.communicator) : std::nullopt;
    if (saved && saved->tally.n_windows == 0)
      saved.reset();
    if (options.resume)
      options.note(saved ? "Resuming after window " + std::to_string(saved->tally.n_windows) + "."
                         : "No window has been saved, so the run starts from the beginning.");

    const std::optional<Layout> earlier_layout = saved ? saved_layout(plan, *saved) : std::nullopt;
    auto pass = std::make_unique<Pass<dim>>(plan, earlier_layout ? *earlier_layout : plan.layout, options,
                                            saved ? &*saved : nullptr);

    std::optional<ResultFiles<dim>> files;
    if (!folder.empty() && plan.communicator.is_root())
      open_files(files.emplace(plan, options.case_text), saved, plan, options);
    try
    {
      const Solution solution = pass->solve(!folder.empty(), files ? &*files : nullptr);
      Results results = pass->results(solution);
      pass.reset();

      const Errors errors = measure_errors(plan, solution, options);
      results.concentration_error = errors.concentration;
      results.flux_error = errors.flux;
      if (files)
        files->publish(results);
      return results;
    }
    catch (const InputError &)
    {
      // The case has to change, so this run cannot be resumed.
      if (files)
        files->folder().discard();
      throw;
    }
  }

  template Results run(const Plan<2> &, const RunOptions &);
  template Results run(const Plan<3> &, const RunOptions &);
} // namespace ventcel
