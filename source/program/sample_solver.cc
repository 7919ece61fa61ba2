#include <ventcel/base/words.h>
#include <ventcel/driver/run.h>
#include <ventcel/input/formula_syntax.h>
#include <ventcel/measure/peaks.h>
#include <ventcel/model/validate.h>
#include <ventcel/program/case_keys.h>
#include <ventcel/program/sample_solver.h>

#include <deal.II/grid/tria.h>

#include <set>

namespace ventcel
{
  namespace
  {
    /// A name of several letters may be typed in any case.
    std::string name_as_found(const std::string &name)
    {
      return name.size() == 1 ? name : folded(name);
    }

    bool uses_any(const std::string_view text, const std::set<std::string> &names)
    {
      const std::vector<std::string> used = input::names_in(text);
      return std::any_of(used.begin(), used.end(),
                         [&](const std::string &name) { return names.count(name_as_found(name)) > 0; });
    }

    /// Whether a key is known to say nothing about the water.
    bool leaves_flow_alone(const std::string &kind, const std::string &key)
    {
      static const std::set<std::string> kinds = {"Species", "Immobile",  "Solubility", "Observation",
                                                  "Output",  "Reference", "Schwarz"};
      static const std::set<std::string> keys = {"Porosity",
                                                 "Retardation",
                                                 "Sorbed",
                                                 "Diffusion",
                                                 "Longitudinal dispersivity",
                                                 "Transverse dispersivity",
                                                 "Vertical dispersivity",
                                                 "Decay rate",
                                                 "Zero-order decay",
                                                 "Source",
                                                 "Source factor",
                                                 "Mass rate",
                                                 "Initial value",
                                                 "Inflow value",
                                                 "Fixed concentration",
                                                 "Value",
                                                 "Factor",
                                                 "Outflow share",
                                                 "Steps"};
      return kinds.count(kind) > 0 || keys.count(key) > 0;
    }
  } // namespace

  SampleSharing::SampleSharing(const input::Document &document, const std::vector<std::string> &changed_constants)
  {
    std::set<std::string> changed;
    for (const std::string &name : changed_constants)
      changed.insert(name_as_found(name));
    const auto [top, constants_key] = document.locate("Constants");
    const std::string definitions = document.value(*top, *constants_key);
    for (const std::string_view definition : split(definitions, ','))
      if (uses_any(definition, changed))
        changed.insert(name_as_found(input::tokenize(definition.substr(0, definition.find('='))).front().text));

    for (const input::Section *section : document.sections())
      for (const input::Key &key : section->kind->keys)
        if (!section->kind->path.empty() && key.comparison != input::Comparison::file && key.words.empty() &&
            uses_any(document.value(*section, key), changed))
        {
          const std::string &kind = section->kind->path.front();
          data = data && kind != "Data";
          mesh = mesh && data && kind != "Mesh" && kind != "Flow";
          flow = flow && leaves_flow_alone(kind, key.name);
          output_times = output_times && key.name != "End" && key.name != "Times";
        }
  }

  template <int dim>
  SampleSolver<dim>::SampleSolver(CaseFile case_file, const Extension<dim> &its_extension, const SampleSharing shared)
    : file(std::move(case_file))
    , extension(its_extension)
    , sharing(shared)
  {
    const auto [top, key] = file.document().locate("Constants");
    given_constants = file.document().value(*top, *key);
    if (sharing.mesh)
      file.document().made_once.emplace();
  }

  template <int dim>
  SampleSolver<dim>::~SampleSolver() = default;

  template <int dim>
  template <typename Use>
  auto SampleSolver<dim>::with_site(const std::string &constants, const Purpose purpose, const Use &use)
  try
  {
    set_constants(file.document(), input::merged_constants(given_constants, constants));
    if (!sharing.data)
      load_data(file.document());
    Case<dim> setup = file.interpret<dim>();
    if (extension.prepare)
      extension.prepare(file, setup);
    setup.settings.output.directory.clear();

    if (!triangulation || !sharing.mesh)
    {
      triangulation.reset();
      memory_estimate::check_blocks(dim, setup.mesh.block_layers, setup.settings, setup.problem.materials.size(),
                                    setup.problem.flow, Communicator());
      auto built = std::make_unique<dealii::Triangulation<dim>>();
      setup.mesh.build(*built);
      triangulation = std::move(built);
    }

    const auto site = std::make_shared<const Site<dim>>(*triangulation, setup.problem, setup.settings, Communicator(),
                                                        first_site.get());
    if (sharing.mesh && sharing.flow && !first_site)
    {
      constexpr double bytes_for_flows = 2e8;
      site->keep_flows(bytes_for_flows);
      first_site = site;
    }
    Media<dim> media(*site, purpose);
    Plan plan = make_plan(*site, media);
    for (const std::string &warning : setup.mesh.warnings)
      plan.warnings.add(warning);
    return use(setup, *site, media, plan);
  }
  catch (const InputError &error)
  {
    throw InputError(file.explain(error));
  }

  template <int dim>
  std::pair<Results, double> SampleSolver<dim>::outline(const std::string &constants, const Purpose purpose)
  {
    const auto describe = [](const Case<dim> &, const Site<dim> &site, Media<dim> &, const Plan &plan)
    {
      const OutputSettings &output = site.settings.output;
      const std::vector<double> &times = plan.layout.timetable.output_times();
      Results one;
      one.n_cells = site.mesh.n_cells();
      for (const PeakCurve &curve : peak_curves(site.problem, site.settings, site.columns))
        one.peaks.push_back({curve.name});
      for (const double time : times)
        one.points.push_back({time, std::vector<double>(output.points.size())});
      for (const Observation &observation : output.observations)
        one.observations.push_back({observation.name, {}, std::vector<double>(times.size())});

      Results all = one;
      for (const Species<dim> &species : site.problem.species)
        all.species.emplace_back(one).name = species.name;
      return std::pair(all, plan.layout.memory.expected);
    };
    return with_site(constants, purpose, describe);
  }

  template <int dim>
  Results SampleSolver<dim>::solve(const std::string &constants)
  {
    const auto run_it = [&](const Case<dim> &setup, const Site<dim> &site, Media<dim> &media, const Plan &plan)
    {
      RunOptions options;
      options.observer = extension.observer;
      Results results = run(site, media, plan, options);
      if (extension.finish)
        extension.finish(setup, *triangulation, results);
      return results;
    };
    return with_site(constants, Purpose::run, run_it);
  }

  template class SampleSolver<2>;
  template class SampleSolver<3>;
} // namespace ventcel
