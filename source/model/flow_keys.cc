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
  } // namespace

  template <int dim>
  void flow_keys(const Keys &keys, Problem<dim> &problem)
  {
    Keys section = keys.section("Flow", "Where the Darcy flux u comes from.");
    section.add_choice(
      "Model", problem.flow, {{"given", FlowModel::given}, {"darcy", FlowModel::darcy}},
      "`given`: each material's `Velocity`. `darcy`: the steady flow that `Conductivity` and `Head` give.");
  }

  template <int dim>
  void check_flow(const Problem<dim> &problem, const Doubt &doubt)
  {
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

    const auto with_head = std::find_if(problem.boundaries.begin(), problem.boundaries.end(),
                                        [](const Boundary<dim> &boundary) { return boundary.head.has_value(); });
    if (!is_darcy && with_head != problem.boundaries.end())
      doubt(InputError(key_path("Boundary", *with_head, "Head"), needs_darcy));
    if (is_darcy && with_head == problem.boundaries.end())
      throw InputError("Flow/Model", "Darcy flow needs a Head on at least one boundary.");
  }

  template void flow_keys(const Keys &, Problem<2> &);
  template void flow_keys(const Keys &, Problem<3> &);
  template void check_flow(const Problem<2> &, const Doubt &);
  template void check_flow(const Problem<3> &, const Doubt &);
} // namespace ventcel
