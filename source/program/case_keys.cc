#include <ventcel/data/data_keys.h>
#include <ventcel/input/prm_reader.h>
#include <ventcel/mesh/mesh_keys.h>
#include <ventcel/model/parts.h>
#include <ventcel/model/reaction_keys.h>
#include <ventcel/modflow/modflow_keys.h>
#include <ventcel/modflow/part_shares.h>
#include <ventcel/program/case_keys.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    /// These two are read before all others, because they say how to read them.
    void constants_key(Keys keys, Constants &constants)
    {
      keys
        .add(
          "Constants", "", constants, [](const Value &value) { return parse_constants(value.text()); },
          "Names for use in every number and formula, as in `a = 2, b = 3 * a`.")
        .compared_as(Comparison::definitions);
    }

    void dimension_key(Keys keys, unsigned int &dimension)
    {
      keys.add("Dimension", "2", dimension, count(2, 3), "The dimension of space: 2 or 3.")
        .compared_as(Comparison::definitions);
    }
  } // namespace

  template <int dim>
  void case_keys(const Keys &plain_keys, Case<dim> &setup)
  {
    auto &[mesh, problem, settings] = setup;
    flow_keys(plain_keys, problem, settings.solver.flow_solver);
    const Keys keys = modflow_keys(plain_keys, problem, mesh);
    mesh_keys(keys, mesh);
    decomposition_keys(keys, settings.decomposition, mesh.has_blocks);
    time_keys(keys, settings.time, settings.decomposition,
              mesh.block_layers[0].size() * mesh.block_layers[1].size() * mesh.block_layers[2].size());
    material_keys(keys, problem.materials, mesh.cell_tags, mesh.fracture_tags);
    if (keys.is_reading() && mesh.pass_over_groups)
      for (const std::string &note : mesh.pass_over_groups(problem.materials))
        mesh.notes.push_back(note);
    immobile_keys(keys, problem.immobile_zones);
    solubility_keys(keys, problem.solubilities);
    boundary_keys(keys, problem.boundaries, mesh.face_tags);
    well_keys(keys, problem.wells);
    package_keys(keys, problem);
    discretization_keys(keys, settings.discretization);
    schwarz_keys(keys, settings.schwarz);
    solver_keys(keys, settings.solver);
    reference_keys(keys, problem, settings);
    output_keys(keys, settings.output, dim);
    observation_keys(keys, settings.output.observations, dim, cell_lookup(problem.flow_model));
    study_keys(keys, settings.study);
    species_keys<dim>(keys, problem.species,
                      [&](const Keys &own_keys, const std::string &, Problem<dim> &own)
                      {
                        Settings shared;
                        own.flow = setup.problem.flow;
                        own.flow_model = setup.problem.flow_model;
                        own.free_cells = setup.problem.free_cells;
                        material_keys(own_keys, own.materials, setup.mesh.cell_tags, setup.mesh.fracture_tags);
                        immobile_keys(own_keys, own.immobile_zones);
                        boundary_keys(own_keys, own.boundaries, setup.mesh.face_tags);
                        well_keys(own_keys, own.wells);
                        package_keys(own_keys, own);
                        reference_keys(own_keys, own, shared);
                      });
    keep_share_of_mass_rates(plain_keys, problem);
    auxiliary_keys(keys, problem, mesh.notes);
    modflow_defaults(keys, problem, settings.time, mesh.warnings);
  }

  Document declared_keys(dealii::ParameterHandler *prm)
  {
    Document document(prm);
    document.declare({},
                     "The equation is w dc/dt + div(u c - D grad c) + w k c = f, in any consistent units of length L, "
                     "time T and amount M. The concentration c is in M/L^3.",
                     Naming::none);
    const Keys keys = Keys::declaring(document);
    unsigned int dimension = 0;
    Case<3> unused;
    dimension_key(keys, dimension);
    constants_key(keys, document.names.constants);
    data_keys(keys, dimension, document.names);
    case_keys(keys, unused);
    if (prm != nullptr)
      document.adopt_declarations();
    return document;
  }

  void read_case(const std::filesystem::path &path, const std::vector<std::string> &overrides, Document &document)
  {
    read_prm(path, overrides, document);
    try
    {
      constants_key(Keys::reading(document), document.names.constants);
      read_dimension(document);
    }
    catch (const InputError &error)
    {
      throw InputError(document.explain(error));
    }
  }

  void set_constants(Document &document, const std::string &definitions)
  {
    const auto [top, key] = document.locate("Constants");
    document.set(*top, *key, definitions, {"--samples"});
    constants_key(Keys::reading(document), document.names.constants);
  }

  void load_data(Document &document)
  try
  {
    data_keys(Keys::reading(document), read_dimension(document), document.names);
  }
  catch (const InputError &error)
  {
    throw InputError(document.explain(error));
  }

  unsigned int read_dimension(const Document &document)
  {
    unsigned int dimension = 0;
    dimension_key(Keys::reading(document), dimension);
    return dimension;
  }

  template void case_keys(const Keys &, Case<2> &);
  template void case_keys(const Keys &, Case<3> &);
} // namespace ventcel
