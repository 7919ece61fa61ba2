#include <ventcel/driver/memory_estimate.h>
#include <ventcel/driver/run.h>
#include <ventcel/input/identity.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/program/case_file.h>
#include <ventcel/program/report.h>
#include <ventcel/program/run_case.h>
#include <ventcel/program/stored_run.h>

#include <deal.II/grid/tria.h>

#include <iomanip>

namespace ventcel
{
  namespace
  {
    template <int dim>
    bool run_case(const CaseFile &file, const CommandLine &command, RunOptions options, std::ostream &out,
                  std::ostream &warnings)
    {
      const Communicator communicator = Communicator::world();
      Case<dim> setup = file.interpret<dim>();
      const std::filesystem::path folder = command.output.value_or(setup.settings.output.directory);
      const CaseIdentity stored =
        command.resume ? take_up_stored_run(file.document(), folder, communicator) : CaseIdentity();
      if (!stored.empty())
        setup = file.interpret<dim>();
      setup.settings.output.directory = folder;
      options.case_text = file.as_understood();
      options.identity = identity(file.document(), stored);
      if (std::error_code missing;
          command.overrides.empty() &&
          equivalent(command.case_file, setup.settings.output.directory / file_names::case_file, missing))
        options.case_text = read_bytes(command.case_file).value(); // it keeps the user's edits
      memory_estimate::check_blocks(dim, setup.mesh.block_layers, setup.settings, setup.problem.materials.size(),
                                    setup.problem.flow, communicator);

      for (const std::string &note : setup.mesh.notes)
        out << note << std::endl;
      for (const std::string &warning : setup.mesh.warnings)
        warnings << "Warning: " << warning << std::endl;
      dealii::Triangulation<dim> triangulation;
      setup.mesh.build(triangulation);
      const Plan<dim> plan(triangulation, std::move(setup.problem), std::move(setup.settings), communicator);
      print_heading(out, plan);
      for (const std::string &warning : plan.warnings)
        warnings << "Warning: " << warning << std::endl;
      if (command.check)
      {
        print_plan(out, plan);
        return true;
      }

      options.note = [&](const std::string &text) { out << text << std::endl; };
      options.observer.on_iteration = [&](const std::size_t window, const unsigned int iteration, const double residual)
      {
        out << "  window " << window << ", iteration " << std::setw(2) << iteration << ": residual " << std::scientific
            << std::setprecision(2) << residual << std::defaultfloat << std::endl;
      };
      const Results results = run(plan, options);
      for (std::size_t i = plan.warnings.size(); i < results.warnings.size(); ++i)
        warnings << "Warning: " << results.warnings[i] << std::endl;
      print_results(out, results, plan.settings);
      return results.converged;
    }
  } // namespace

  bool run_case(const CommandLine &command, std::ostream &out, std::ostream &warnings)
  {
    RunOptions options;
    const CaseFile file(command.case_file, command.overrides);
    try
    {
      options.resume = command.resume;
      return file.dimension() == 2 ? run_case<2>(file, command, options, out, warnings)
                                   : run_case<3>(file, command, options, out, warnings);
    }
    catch (const InputError &error)
    {
      throw InputError(file.explain(error));
    }
  }
} // namespace ventcel
