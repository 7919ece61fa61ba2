#include <ventcel/base/memory.h>
#include <ventcel/base/mpi_turn.h>
#include <ventcel/base/words.h>
#include <ventcel/base/worker_pool.h>
#include <ventcel/data/sample_table.h>
#include <ventcel/input/identity.h>
#include <ventcel/model/parts.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/sample_lines.h>
#include <ventcel/program/case_copy.h>
#include <ventcel/program/progress_bar.h>
#include <ventcel/program/run_samples.h>
#include <ventcel/program/sample_files.h>
#include <ventcel/program/sample_solver.h>
#include <ventcel/program/stored_run.h>

#include <unistd.h>

namespace ventcel
{
  namespace
  {
    using data::SampleTable;

    struct SampleOutcome
    {
      std::string line;
      bool has_failed = true;
    };

    std::vector<std::string> column_names(const SampleTable &table, const bool only_constants)
    {
      std::vector<std::string> names;
      for (const SampleTable::Column &column : table.columns())
        if (column.is_constant || !only_constants)
          names.push_back(column.name);
      return names;
    }

    /// As in "a = 1, b = 2".
    std::string constants_in(const SampleTable::Row &row, const std::vector<SampleTable::Column> &columns)
    {
      std::vector<std::string> definitions;
      for (std::size_t i = 0; i < row.size(); ++i)
        if (columns[i].is_constant)
          definitions.push_back(columns[i].name + " = " + row[i]);
      return joined(definitions, ", ");
    }

    /// Of the case as it stands, or if its own constants will not do, of one of the first rows. A mistake that they all
    /// have is the case's.
    template <int dim>
    std::pair<Results, double> outline_of(SampleSolver<dim> &solver, SampleTable &table, const Purpose purpose)
    {
      constexpr std::size_t most_tries = 100;
      std::exception_ptr first_error;
      for (std::size_t row = 0; row <= std::min(table.size(), most_tries); ++row)
        try
        {
          return solver.outline(row == 0 ? "" : constants_in(table.next(), table.columns()), purpose);
        }
        catch (const InputError &)
        {
          if (row == 1)
            first_error = std::current_exception();
        }
      std::rethrow_exception(first_error);
    }

    template <int dim>
    SampleOutcome solve_row(SampleSolver<dim> &solver, const SampleTable::Row &row, const SampleTable &table,
                            const SampleLines &lines)
    try
    {
      const Results results = solver.solve(constants_in(row, table.columns()));
      return {lines.line(row, results), !results.converged};
    }
    catch (const InputError &error)
    {
      return {lines.failure(row, 2, error.what())};
    }
    catch (const std::exception &error)
    {
      return {lines.failure(row, 1, error.what())};
    }

    void bring_to_root(SampleOutcome &outcome, const unsigned int owner, const Communicator &communicator)
    {
      if (owner == 0)
        return;
      std::vector<double> message(outcome.line.begin(), outcome.line.end());
      message.push_back(outcome.has_failed ? 1 : 0);
      const std::lock_guard turn(mpi_turn());
      communicator.send_to_root(message, owner);
      outcome = {std::string(message.begin(), message.end() - 1), message.back() != 0};

      // Once in each round, all ranks meet, and so learn of a failure of the root's.
      if (owner + 1 == communicator.size())
        communicator.maximum(0);
    }

    /// The ranks take the rows in turn. Each rank's workers go ahead while the root writes the rows in their order.
    template <int dim>
    void solve_rows(std::deque<SampleSolver<dim>> &solvers, const unsigned int n_threads, SampleTable &table,
                    const std::size_t first, const SampleLines &lines, SampleFiles *files, ProgressBar &bar,
                    const Communicator &communicator)
    {
      const std::size_t most_ahead = 64 * solvers.size();
      WorkerPool pool(solvers.size(), n_threads / solvers.size());
      std::deque<std::future<SampleOutcome>> pending;
      for (std::size_t number = first, n_read = 0; number < table.size(); ++number)
      {
        for (; n_read < table.size() && pending.size() < most_ahead; ++n_read)
          if (const SampleTable::Row row = table.next();
              n_read >= first && n_read % communicator.size() == communicator.rank())
            pending.push_back(pool.submit([&, row](const unsigned int worker)
                                          { return solve_row(solvers[worker], row, table, lines); }));

        SampleOutcome outcome;
        const unsigned int owner = number % communicator.size();
        if (owner == communicator.rank())
        {
          while (pending.front().wait_for(std::chrono::seconds(1)) != std::future_status::ready && files != nullptr)
            files->save_if_due();
          outcome = pending.front().get();
          pending.pop_front();
        }
        bring_to_root(outcome, owner, communicator);
        if (files != nullptr)
        {
          files->add(outcome.line, outcome.has_failed);
          files->save_if_due();
          bar.show(files->n_rows(), files->n_failed());
        }
      }
    }
  } // namespace

  template <int dim>
  bool run_samples(const CaseFile &file, const Extension<dim> &extension, const bool is_extended,
                   const CommandLine &command, const Communicator &communicator, std::ostream &out)
  {
    input::Document &document = file.document();
    OutputSettings output;
    output_keys(input::Keys::reading(document), output, dim);
    const std::filesystem::path folder = command.output.value_or(output.directory);
    if (std::error_code missing; equivalent(*command.samples, folder / file_names::samples, missing))
      throw InputError(
        "--samples: the run would replace this table by its results. Rename it, or choose another folder "
        "with --output.");
    const CaseIdentity stored = command.resume ? take_up_stored_run(document, folder, communicator) : CaseIdentity();
    SampleTable table(*command.samples, document.names.constants, command.columns);
    const std::vector<std::string> constants = column_names(table, true);

    // All that describes the case itself is taken before a sample changes its constants.
    const std::string case_text = case_copy(file, !command.overrides.empty(), folder);
    CaseIdentity identity = input::identity(document, stored);
    identity.emplace_back("--samples", "a table with the checksum " + std::to_string(table.checksum()));
    const input::Document unchanged = document.copy();
    SampleSharing sharing(document, constants);
    sharing.mesh = sharing.mesh && !extension.prepare;

    std::deque<SampleSolver<dim>> solvers;
    const auto [outline, bytes] =
      outline_of(solvers.emplace_back(file, extension, sharing), table, command.check ? Purpose::check : Purpose::run);
    table.rewind();
    const SampleLines lines(column_names(table, false), outline, sharing.output_times);

    const unsigned int n_threads = command.threads.value_or(1);
    const double n_workers =
      std::min({is_extended ? 1. : n_threads, usable_memory(communicator.ranks_on_machine()) / bytes,
                std::ceil(double(table.size()) / communicator.size())});
    while (double(solvers.size() + 1) <= n_workers)
      solvers.emplace_back(CaseFile(std::make_shared<input::Document>(unchanged.copy())), extension, sharing);
    out << table.size() << " samples of " << shortened(joined(constants, ", ")) << " on " << outline.n_cells
        << " cells, " << solvers.size() * communicator.size() << " at a time. Each makes "
        << (!sharing.mesh   ? "its own mesh and flow."
            : !sharing.flow ? "its own flow."
                            : "no mesh or flow of its own.")
        << std::endl;
    if (command.check)
      return true;

    std::optional<SampleFiles> files;
    if (communicator.is_root())
      files.emplace(folder, identity, case_text, lines.header(), command.resume);
    const auto first = static_cast<std::size_t>(communicator.maximum(files ? double(files->n_rows()) : 0));
    if (command.resume)
      out << (first > 0 ? "Resuming after row " + std::to_string(first) + "."
                        : "No row has been saved, so the run starts from the beginning.")
          << std::endl;

    ProgressBar bar(out, isatty(STDOUT_FILENO) != 0, first, table.size());
    solve_rows(solvers, n_threads, table, first, lines, files ? &*files : nullptr, bar, communicator);

    std::vector<std::string> species;
    for (const Results &one : outline.species)
      species.push_back(one.name);
    if (files)
      files->publish(constants, species);
    const auto n_failed = static_cast<std::size_t>(communicator.maximum(files ? double(files->n_failed()) : 0));
    out << "Results are in " << (folder / file_names::samples).string()
        << (n_failed > 0 ? ". Its last column says why " + std::to_string(n_failed) + " failed." : "") << std::endl;
    return n_failed == 0;
  }

  template bool run_samples(const CaseFile &, const Extension<2> &, bool, const CommandLine &, const Communicator &,
                            std::ostream &);
  template bool run_samples(const CaseFile &, const Extension<3> &, bool, const CommandLine &, const Communicator &,
                            std::ostream &);
} // namespace ventcel
