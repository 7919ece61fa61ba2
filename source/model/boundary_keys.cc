#include <ventcel/model/field_values.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    template <int dim>
    std::vector<Side> box_sides(const Value &value)
    {
      Choices<Side> choices = {{"xmin", Side::xmin}, {"xmax", Side::xmax}, {"ymin", Side::ymin},
                               {"ymax", Side::ymax}, {"zmin", Side::zmin}, {"zmax", Side::zmax}};
      choices.resize(2 * dim);
      std::vector<Side> list;
      for (const Value &item : value.items(','))
        list.push_back(item.choice(choices));
      return list;
    }

    template <int dim>
    void keys_of_one_boundary(Keys &section, Boundary<dim> &boundary, const TagLookup &face_tags)
    {
      const auto tags = [&](const Value &value) { return face_tags(value.names()); };
      section
        .add("Sides", "", boundary.sides, box_sides<dim>,
             "Sides of the mesh's bounding box: `xmin`, `xmax`, `ymin`, `ymax`, `zmin`, `zmax`.")
        .selector()
        .such_as("xmin")
        .compared_as(Comparison::names);
      section
        .add("Where", "", boundary.where, condition_field<dim>, "A condition that holds at the centres of its faces.")
        .selector()
        .such_as("y < 0.5");
      section.add("Tags", "", boundary.tags, tags, "The Gmsh physical names or numbers of its faces.")
        .selector()
        .such_as("inlet")
        .compared_as(Comparison::names);
      section.add_choice(
        "Type", boundary.type,
        {{"concentration", BoundaryType::concentration}, {"flux", BoundaryType::flux}, {"open", BoundaryType::open}},
        "`concentration`: c = g. `flux`: the total inward flux per area is g. `open`: water enters with c = g, and "
        "leaves with no diffusive flux; where no water passes, it is a wall. Each face needs a `Type` or a `Value`, "
        "unless the case has no named boundary, dispersivity, well or computed flow.");
      section
        .add(
          "Value", "", boundary.value, transient_field<dim>,
          "g [M/L^3, or M/(L^2 T) for a flux]: a formula that may use t, averaged over the face. Without it, g is 0.")
        .formerly("0");
      boundary.is_stated = boundary.is_stated.value_or(false) || section.is_set("Type") || section.is_set("Value");
      section.add("Factor", "1", boundary.factor, &Value::time_factor,
                  "Multiplies `Value`: a formula in t or a table, like `Source factor`.");
      section
        .add("Head", "", boundary.head, level_field<dim>,
             "The hydraulic head h [L], for the flow model `darcy`: a formula or a table, like `Water source`. Without "
             "it or a `Water flux`, no water passes the face.")
        .belongs_to("Flow/Model", {"darcy"});
      section
        .add("Water flux", "", boundary.water_flux, period_field<dim>,
             "The water that enters per area [L/T], in place of `Head`: a formula or a table, like `Water source`.")
        .belongs_to("Flow/Model", {"darcy"});
      section
        .add("Conductance", "", boundary.conductance, steady_field<dim>,
             "C [1/T], of a river bed or a general head: the outflow per area is C times the face's head less `Head`.")
        .belongs_to("Flow/Model", {"darcy"});

      // A section's own condition replaces the one that it inherits.
      if (section.is_set("Water flux") && !section.is_set("Head"))
        boundary.head.reset();
      if (section.is_set("Head") && !section.is_set("Water flux"))
        boundary.water_flux.reset();
      if (!boundary.head && !section.is_set("Conductance"))
        boundary.conductance.reset();
    }
  } // namespace

  template <int dim>
  void boundary_keys(const Keys &keys, std::vector<Boundary<dim>> &boundaries, const TagLookup &face_tags)
  {
    keys.named_sections(
      "Boundary", Naming::optional,
      "The boundary conditions. A section `Boundary NAME` holds the faces that meet its `Sides`, `Where` and `Tags`, "
      "and inherits the other keys from `Boundary`. A later section wins.",
      boundaries, [&](Keys &section, Boundary<dim> &boundary) { keys_of_one_boundary(section, boundary, face_tags); });
  }

  template void boundary_keys(const Keys &, std::vector<Boundary<2>> &, const TagLookup &);
  template void boundary_keys(const Keys &, std::vector<Boundary<3>> &, const TagLookup &);
} // namespace ventcel
