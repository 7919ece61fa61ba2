#include <ventcel/driver/run.h>
#include <ventcel/input/identity.h>
#include <ventcel/layout/memory_estimate.h>
#include <ventcel/model/parts.h>
#include <ventcel/model/validate.h>
#include <ventcel/program/case_copy.h>
#include <ventcel/program/report.h>
#include <ventcel/program/run_case.h>
#include <ventcel/program/run_samples.h>
#include <ventcel/program/steps_file.h>
#include <ventcel/program/stored_run.h>

#include <deal.II/grid/tria.h>

#include <iomanip>
#include <sstream>

namespace ventcel
{
  namespace
  {
    template <int dim>
    bool is_used(const Extension<dim> &extension)
    {
      const Observer &observer = extension.observer;
      return extension.prepare || extension.finish || observer.on_iteration || observer.on_step || observer.on_output ||
             observer.on_snapshot;
    }

    /// The case as the run sees it. Also sets what the options say about it.
    template <int dim>
    Case<dim> prepare_case(const CaseFile &file, const Extension<dim> &extension, const CommandLine &command,
                           const Communicator &communicator, RunOptions &options, std::ostream &warnings)
    {
      // The new defaults may refuse a case that its former ones accept, so those come first.
      OutputSettings output;
      output_keys(input::Keys::reading(file.document()), output, dim);
      const std::filesystem::path folder = command.output.value_or(output.directory);
      const CaseIdentity stored =
        command.resume ? take_up_stored_run(file.document(), folder, communicator) : CaseIdentity();
      Case<dim> setup = file.interpret<dim>();
      setup.settings.output.directory = folder;
      if (extension.prepare)
      {
        extension.prepare(file, setup);
        validate(setup.problem, setup.settings,
                 [&](const InputError &doubt) { warnings << "Warning: " << doubt.what() << std::endl; });
      }
      options.case_text = case_copy(file, !command.overrides.empty(), setup.settings.output.directory);
      options.case_with_steps = steps_file(file, setup.settings);
      options.identity = identity(file.document(), stored);
      options.resume = command.resume;
      return setup;
    }

    template <int dim>
    bool run_case(const CaseFile &file, const Extension<dim> &extension, const CommandLine &command,
                  const Communicator &communicator, RunOptions options, std::ostream &out, std::ostream &warnings)
    {
      if (command.samples)
        return run_samples(file, extension, is_used(extension), command, communicator, out);

      const Case<dim> setup = prepare_case(file, extension, command, communicator, options, warnings);
      memory_estimate::check_blocks(dim, setup.mesh.block_layers, setup.settings, setup.problem.materials.size(),
                                    setup.problem.flow, communicator);

      for (const std::string &note : setup.mesh.notes)
        out << note << std::endl;
      dealii::Triangulation<dim> triangulation;
      setup.mesh.build(triangulation);
      const Site<dim> site(triangulation, setup.problem, setup.settings, communicator);
      Media<dim> media(site, command.check ? Purpose::check : Purpose::run);
      Plan plan = make_plan(site, media);
      for (const std::string &warning : setup.mesh.warnings)
        plan.warnings.add(warning);

      const std::vector<std::string> known = plan.warnings.texts();
      print_heading(out, site, plan.layout);
      print_processes(out, communicator.size(), command.threads.value_or(1));
      for (const std::string &warning : known)
        warnings << "Warning: " << warning << std::endl;
      if (command.check)
      {
        print_plan(out, site, media, plan.layout);
        return true;
      }

      options.note = [&](const std::string &text) { out << text << std::endl; };
      options.observer = extension.observer;
      options.on_long_iteration = [&](const std::size_t window, const unsigned int iteration, const double residual)
      {
        std::ostringstream line; // leaves the format of the program's own stream alone
        line << "  window " << window << ", iteration " << std::setw(2) << iteration << ": residual " << std::scientific
             << std::setprecision(2) << residual;
        out << line.str() << std::endl;
      };
      const Results results = run(site, media, plan, options);
      for (std::size_t i = known.size(); i < results.warnings.size(); ++i)
        warnings << "Warning: " << results.warnings[i] << std::endl;
      print_results(out, results, site.settings);
      if (extension.finish)
        extension.finish(setup, triangulation, results);
      return results.converged;
    }
  } // namespace

  bool run_case(const Program &program, const CommandLine &command, const Communicator &communicator, std::ostream &out,
                std::ostream &warnings)
  {
    const RunOptions options;
    const CaseFile file = program.parameters != nullptr
                            ? CaseFile(*program.parameters, command.case_file, command.overrides)
                            : CaseFile(command.case_file, command.overrides);
    try
    {
      // A case of a dimension that the program does not extend is refused when it is read for the other.
      const bool extends_one = is_used(program.in_2d) != is_used(program.in_3d);
      return (extends_one ? is_used(program.in_2d) : file.dimension() == 2)
               ? run_case<2>(file, program.in_2d, command, communicator, options, out, warnings)
               : run_case<3>(file, program.in_3d, command, communicator, options, out, warnings);
    }
    catch (const InputError &error)
    {
      throw InputError(file.explain(error));
    }
  }
} // namespace ventcel
