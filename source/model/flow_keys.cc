#include <ventcel/model/parts.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    template <typename Region>
    std::string key_path(const std::string &kind, const Region &region, const std::string &key)
    {
      return kind + (region.name.empty() ? "" : " " + region.name) + "/" + key;
    }

    template <typename Fields>
    bool is_zero(const Fields &fields)
    {
      return std::all_of(fields.begin(), fields.end(), [](const auto &field) { return field.constant() == 0.; });
    }

    /// All the water is MODFLOW's.
    template <int dim>
    void check_modflow(const Problem<dim> &problem, const Doubt &doubt)
    {
      if (!problem.flow_model || dim != 3)
        throw InputError("Flow/Model", "modflow needs a model, which reading a case with Grid and Budget gives.");
      const std::string cause = "Flow/Model = modflow takes all the water from MODFLOW. Add this to that model.";
      if (!problem.wells.empty())
        throw InputError("Well " + problem.wells.front().name, cause);
      for (const Material<dim> &material : problem.materials)
      {
        if (material.water_source.constant() != 0.)
          throw InputError(key_path("Material", material, "Water source"), cause);
        if (material.inflow_value.constant() != 0.)
          doubt(InputError(key_path("Material", material, "Inflow value"),
                           "this has no effect on MODFLOW's water. Give the Value of a section Package NAME."));
        if (!is_zero(material.velocity))
          doubt(InputError(key_path("Material", material, "Velocity"),
                           "Flow/Model = modflow gives the velocity. Remove one of the two keys."));
      }
    }
  } // namespace

  template <int dim>
  void flow_keys(const Keys &keys, Problem<dim> &problem, FlowSolver &solver)
  {
    Keys section = keys.section("Flow", "Where the Darcy flux u comes from.");
    section.add_choice("Model", problem.flow,
                       {{"given", FlowModel::given}, {"darcy", FlowModel::darcy}, {"modflow", FlowModel::modflow}},
                       "`given`: each material's `Velocity`. `darcy`: the steady flow that `Conductivity` and `Head` "
                       "give. `modflow`: the flow that a MODFLOW 6 model has saved, on that model's grid.");
    section
      .add_choice(
        "Solver", solver,
        {{"automatic", FlowSolver::automatic}, {"direct", FlowSolver::direct}, {"multigrid", FlowSolver::multigrid}},
        "For `darcy`. `direct` runs on one rank. `multigrid` is shared among the ranks, and `automatic` takes "
        "it where the direct solve would be slow or large. All meet the same water balance.")
      .formerly("direct")
      .belongs_to("Flow/Model", {"darcy"});
  }

  template <int dim>
  void check_flow(const Problem<dim> &problem, const Doubt &doubt)
  {
    if (problem.flow == FlowModel::modflow)
      check_modflow(problem, doubt);
    else if (!problem.packages.empty())
      throw InputError("Package " + problem.packages.front().name, "this needs Flow/Model = modflow.");

    const bool is_darcy = problem.flow == FlowModel::darcy;
    const std::string needs_darcy = "this has no effect unless Flow/Model = darcy.";
    for (const Material<dim> &material : problem.materials)
    {
      if (is_darcy && !is_zero(material.velocity))
        doubt(InputError(key_path("Material", material, "Velocity"),
                         "Flow/Model = darcy computes the velocity. Remove one of the two keys."));
      if (!is_darcy && !is_zero(material.conductivity))
        doubt(InputError(key_path("Material", material, "Conductivity"), needs_darcy));
    }

    const auto has_head = [](const Boundary<dim> &boundary) { return boundary.head.has_value(); };
    const bool any_head = std::any_of(problem.boundaries.begin(), problem.boundaries.end(), has_head);
    for (const Boundary<dim> &boundary : problem.boundaries)
    {
      const auto key = [&](const char *name) { return key_path("Boundary", boundary, name); };
      if (boundary.head && boundary.water_flux)
        throw InputError(key("Water flux"), "a boundary has a Head or a Water flux. Remove one of the two keys.");
      if (!is_darcy && (boundary.head || boundary.water_flux || boundary.conductance))
        doubt(InputError(key(boundary.head         ? "Head"
                             : boundary.water_flux ? "Water flux"
                                                   : "Conductance"),
                         needs_darcy));
      else if (boundary.conductance && !boundary.head && &boundary != &problem.boundaries.front())
        doubt(InputError(key("Conductance"), "this needs a Head, the level on the far side of the bed."));
    }
    if (is_darcy && !any_head)
      throw InputError("Flow/Model", "Darcy flow needs a Head on at least one boundary.");
  }

  template void flow_keys(const Keys &, Problem<2> &, FlowSolver &);
  template void flow_keys(const Keys &, Problem<3> &, FlowSolver &);
  template void check_flow(const Problem<2> &, const Doubt &);
  template void check_flow(const Problem<3> &, const Doubt &);
} // namespace ventcel
