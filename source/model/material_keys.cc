#include <ventcel/base/limits.h>
#include <ventcel/model/field_values.h>
#include <ventcel/model/parts.h>
#include <ventcel/model/reaction_keys.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    template <int dim>
    void keys_of_one_material(Keys &section, Material<dim> &material, const TagLookup &cell_tags,
                              const TagLookup &fracture_tags)
    {
      section
        .add("Aperture", "", material.aperture, steady_field<dim>,
             "Makes it a fracture of this width [L]. It then holds the inner faces that have its `Tags`, and whose "
             "corners all meet its `Where`. Its other keys describe what fills it.")
        .such_as("1e-3");
      const auto tags = [&](const Value &value)
      { return (material.aperture && fracture_tags ? fracture_tags : cell_tags)(value.names()); };
      section
        .add("Where", "", material.where, condition_field<dim>, "A condition that holds at the centres of its cells.")
        .selector()
        .such_as("x > 0.5");
      section.add("Tags", "", material.tags, tags, "The Gmsh physical names or numbers of its cells.")
        .selector()
        .such_as("clay")
        .compared_as(Comparison::names);
      section.add("Porosity", "1", material.porosity, level_field<dim>,
                  "The volume of water per bulk volume. The capacity is w = porosity * retardation.");
      section.add("Retardation", "1", material.retardation, level_field<dim>,
                  "The retardation factor of linear sorption.");
      section.add("Decay rate", "0", material.decay_rate, period_field<dim>,
                  "k [1/T], for the dissolved and the sorbed amount alike.");
      sorption_keys(section, material);
      section
        .add("Diffusion", "0", material.diffusion, tensor_field<dim, TimeDependence::transient>,
             "The effective diffusion d [L^2/T], not multiplied by the porosity: 1 (isotropic), dim (diagonal) or "
             "dim x dim entries, with `;` between them. D = d + aT |u| I + (aL - aT) u u^T / |u| may be zero in some "
             "directions, or in all.")
        .such_as("1");
      section.add("Longitudinal dispersivity", "0", material.longitudinal_dispersivity, period_field<dim>,
                  "aL [L], along the flow.");
      section.add("Transverse dispersivity", "0", material.transverse_dispersivity, period_field<dim>,
                  "aT [L], across the flow.");
      section
        .add("Vertical dispersivity", "", material.vertical_dispersivity, period_field<dim>,
             "In three dimensions, it takes the place of aT between z and the other axes, as in MT3D. Without it, aT "
             "serves.")
        .such_as("0.01");
      section
        .add("Velocity", "0", material.velocity, vector_field<dim, TimeDependence::transient>,
             "The Darcy flux u [L/T] for the flow model `given`: dim formulas with `;` between them, integrated over "
             "each face of the cell. They may use t, and each period takes their mean.")
        .belongs_to("Flow/Model", {"given"});
      section
        .add("Conductivity", "0", material.conductivity, tensor_field<dim>,
             "K [L/T] in u = -K grad h, for the flow model `darcy`. Its entries are given like those of `Diffusion`.")
        .belongs_to("Flow/Model", {"darcy"});
      section.add("Initial value", "0", material.initial_value, steady_field<dim>,
                  "c at t = 0 [M/L^3], averaged over the cell.");
      section.add("Source", "0", material.source, transient_field<dim>,
                  "f per bulk volume [M/(L^3 T)]: a formula that may use t, averaged over the cell and the step.");
      material.mass_rate.reset();
      section.add("Mass rate", "", material.mass_rate, real(Sign::any),
                  "An amount per time [M/T], which the cells share by their volumes, wet or dry. Materials that "
                  "inherit it share it too.");
      section.add("Source factor", "1", material.source_factor, &Value::time_factor,
                  "Multiplies `Source` and `Mass rate`: a formula in t, or a piecewise constant table such as `0: 1, "
                  "1e5: 0`, which is "
                  "zero before its first time. Each step takes the mean.");
      section.add("Water source", "0", material.water_source, period_field<dim>,
                  "The water that is added per bulk volume [1/T]; negative to remove it. In a plan view, the recharge "
                  "over the thickness. A formula that may use t, averaged over each period, or a table such as "
                  "`0: 1e-3, 100: 0`, which may change only where a period ends.");
      section
        .add_choice("Balance", material.water_must_balance, {{"checked", true}, {"unchecked", false}},
                    "`checked`: a given `Velocity` must carry the water of `Water source`, to within 5% of what "
                    "passes. `unchecked`: solute then gathers or thins out.")
        .formerly("unchecked");
      section.add("Inflow value", "0", material.inflow_value, transient_field<dim>,
                  "The concentration of the added water [M/L^3]: a formula that may use t. Removed water has that of "
                  "its cell.");
      section.add(
        "Fixed concentration", "", material.fixed_concentration, period_field<dim>,
        "Holds the cells at this value [M/L^3]: a formula that may use t, projected onto the cell, or a table "
        "such as `0: 1, 365: 2`.");
      const auto during = [](const Value &value) { return value.is("always") ? TimeFactor() : value.time_factor(); };
      section.add(
        "Fixed during", "always", material.fixed_during, during,
        "The periods in which `Fixed concentration` holds: a condition in t, or a table such as `0: 1, 100: 0`. "
        "It may switch only where a period ends. In the others, the cells are like any.");
      section.add(
        "Steps", "", material.steps, counts(';', limits::steps),
        "The steps that this material needs in a period, in place of `Time/Steps`, with `;` between periods. A "
        "subdomain takes the largest count among its cells.");
    }

    /// The unnamed section may give Fixed during for those that inherit it.
    template <int dim>
    void require_values_to_fix(const std::vector<Material<dim>> &materials)
    {
      const auto is_fixed = [](const Material<dim> &material) { return material.fixed_concentration.has_value(); };
      const bool is_inherited =
        !materials.front().fixed_during.is_constant() && std::any_of(materials.begin(), materials.end(), is_fixed);
      for (const Material<dim> &material : materials)
        if (!material.fixed_during.is_constant() && !is_fixed(material) && !is_inherited)
          throw InputError((material.name.empty() ? "Material" : "Material " + material.name) + "/Fixed during",
                           "this has no effect without a Fixed concentration.");
    }
  } // namespace

  template <int dim>
  void material_keys(const Keys &keys, std::vector<Material<dim>> &materials, const TagLookup &cell_tags,
                     const TagLookup &fracture_tags)
  {
    keys.named_sections(
      "Material", Naming::optional,
      "The coefficients, as formulas taken at the cell's centre unless said otherwise. All but `Conductivity` and "
      "`Aperture` may use t, and are then taken for each period; where a capacity changes, the amount stays. A section "
      "`Material NAME` "
      "holds the cells that meet its `Where` and `Tags`, and inherits the other keys from `Material`. A later "
      "section wins.",
      materials,
      [&](Keys &section, Material<dim> &material)
      { keys_of_one_material(section, material, cell_tags, fracture_tags); });
    require_values_to_fix(materials);
  }

  template void material_keys(const Keys &, std::vector<Material<2>> &, const TagLookup &, const TagLookup &);
  template void material_keys(const Keys &, std::vector<Material<3>> &, const TagLookup &, const TagLookup &);
} // namespace ventcel
