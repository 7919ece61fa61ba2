#include <ventcel/fem/mass_rates.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/flow/wells.h>
#include <ventcel/model/reaction_keys.h>
#include <ventcel/site/data_list.h>
#include <ventcel/time/smooth_spans.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Points to a list that others own.
    template <typename List>
    std::shared_ptr<const List> borrowed(const List &list)
    {
      return {std::shared_ptr<const List>(), &list};
    }

    /// A program's own function has no bounds, so the sum of its values at a few places stands for it.
    template <int dim>
    SpanBounds bounds_where_it_acts(const Datum<dim> &datum, const Mesh<dim> &mesh)
    {
      if (const BoxBounds &bounds = datum.field->bounds())
        return [bounds, box = datum.box(mesh)](const double begin, const double end) {
          return bounds({box[0], box[1], box[2], followed_range(begin, end)});
        };
      return sampled_bounds(
        [field = *datum.field, points = datum.centres(mesh, 16)](const double time)
        {
          std::vector<double> values;
          field.evaluate(points, time, values);
          return std::accumulate(values.begin(), values.end(), 0.);
        });
    }

    std::shared_ptr<const std::vector<unsigned int>> cells_of(const std::vector<bool> &materials,
                                                              const Regions &regions)
    {
      const auto cells = std::make_shared<std::vector<unsigned int>>();
      for (std::size_t m = 0; m < materials.size(); ++m)
        if (materials[m])
          cells->insert(cells->end(), regions.material_cells[m].begin(), regions.material_cells[m].end());
      return cells;
    }

    /// Those that may change from period to period and are no capacities, with their keys.
    template <int dim>
    std::vector<std::pair<const char *, Field<dim> *>> coefficients_of(Material<dim> &material)
    {
      std::vector<std::pair<const char *, Field<dim> *>> list = {
        {"Decay rate", &material.decay_rate},
        {"Zero-order decay", &material.zero_order_decay},
        {"Longitudinal dispersivity", &material.longitudinal_dispersivity},
        {"Transverse dispersivity", &material.transverse_dispersivity}};
      if (material.vertical_dispersivity)
        list.emplace_back("Vertical dispersivity", &*material.vertical_dispersivity);
      for (Field<dim> &entry : material.diffusion)
        list.emplace_back("Diffusion", &entry);
      return list;
    }
  } // namespace

  template <int dim>
  std::vector<dealii::Point<dim>> Datum<dim>::centres(const Mesh<dim> &mesh, const std::size_t most) const
  {
    // A stride that is no whole number does not follow the rows of a grid.
    const std::size_t n = cells ? cells->size() : faces->size();
    const double stride = n <= most ? 1 : double(n) / double(most) + 0.381966;
    std::vector<dealii::Point<dim>> points;
    for (std::size_t k = 0, i = 0; i < n; i = std::size_t(double(++k) * stride))
      points.push_back(cells ? mesh.geometry((*cells)[i]).centre()
                             : mesh.geometry((*faces)[i].cell).face_centre((*faces)[i].face));
    return points;
  }

  template <int dim>
  VariableRanges Datum<dim>::box(const Mesh<dim> &mesh) const
  {
    VariableRanges ranges = {
      {{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}, {dim == 3 ? HUGE_VAL : 0, dim == 3 ? -HUGE_VAL : 0}, {}}};
    const auto include = [&](const dealii::Point<dim> &point)
    {
      for (unsigned int d = 0; d < dim; ++d)
        ranges[d] = {std::min(ranges[d].low, point[d]), std::max(ranges[d].high, point[d])};
    };
    if (cells)
      for (const unsigned int cell : *cells)
        for (const unsigned int vertex : mesh.vertices_of(cell))
          include(mesh.vertices[vertex]);
    else
      for (const CellFace face : *faces)
        for (const unsigned int vertex : mesh.vertices_of(face))
          include(mesh.vertices[vertex]);
    return ranges;
  }

  template <int dim>
  std::vector<Datum<dim>> list_data(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions)
  {
    using Kind = typename Datum<dim>::Kind;
    std::vector<Datum<dim>> list;
    Datum<dim> section;
    const auto add = [&](const Kind kind, const char *key, Field<dim> &field, const TimeFactor *factor = nullptr)
    {
      if (section.cells ? !section.cells->empty() : !section.faces->empty())
        list.push_back({kind, section.key + "/" + key, &field, factor, section.cells, section.faces, section.least});
    };
    const auto add_beside_water = [&](const char *key, Field<dim> &field, const double c)
    {
      constexpr double little_water = 0.01;
      section.least = little_water * c;
      add(Kind::capacity, key, field);
      section.least = 0;
    };

    for (std::size_t m = 0; m < problem.materials.size(); ++m)
    {
      Material<dim> &material = problem.materials[m];
      section = {{}, section_name("Material", material.name), {}, {}, borrowed(regions.material_cells[m]), {}};
      add(Kind::solute, "Initial value", material.initial_value);
      add(Kind::solute, "Source", material.source, &material.source_factor);
      add(Kind::solute, "Inflow value", material.inflow_value);
      if (material.fixed_concentration)
        add(Kind::solute, "Fixed concentration", *material.fixed_concentration);
      add(Kind::water, "Water source", material.water_source);
      for (Field<dim> &component : material.velocity)
        add(Kind::water, "Velocity", component);
      for (const auto &[key, field] : coefficients_of(material))
        add(Kind::coefficient, key, *field);
      add(Kind::capacity, "Porosity", material.porosity);
      add(Kind::capacity, "Retardation", material.retardation);
      for (std::size_t i = 0; material.sorbed && i < material.sorbed->samples.size(); ++i)
        add_beside_water("Sorbed", material.sorbed->samples[i], Isotherm<dim>::sampled_c[i]);
    }

    for (Solubility<dim> &solubility : problem.solubilities)
    {
      section = {
        {}, "Solubility " + solubility.name, {}, {}, cells_of(std::vector(problem.materials.size(), true), regions),
        {}};
      add(Kind::capacity, "Limit", solubility.limit);
    }

    for (ImmobileZone<dim> &zone : problem.immobile_zones)
    {
      section = {{}, "Immobile " + zone.name, {}, {}, cells_of(materials_of_zone(zone, problem.materials), regions),
                 {}};
      add(Kind::solute, "Initial value", zone.initial_value);
      add(Kind::solute, "Source", zone.source);
      add_beside_water("Porosity", zone.porosity, 1);
      add(Kind::capacity, "Retardation", zone.retardation);
      add(Kind::coefficient, "Decay rate", zone.decay_rate);
      add(Kind::coefficient, "Exchange rate", zone.exchange_rate);
    }

    for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
    {
      Boundary<dim> &boundary = problem.boundaries[b];
      section = {{}, section_name("Boundary", boundary.name), {}, {}, {}, borrowed(regions.boundary_faces[b])};
      add(Kind::solute, "Value", boundary.value, &boundary.factor);
      if (boundary.head)
        add(Kind::head, "Head", *boundary.head);
      if (boundary.water_flux)
        add(Kind::water, "Water flux", *boundary.water_flux);
    }

    const std::vector<Screen> screens = locate_wells(mesh, problem.wells);
    for (std::size_t w = 0; w < screens.size(); ++w)
    {
      Well<dim> &well = problem.wells[w];
      section = {{}, "Well " + well.name, {}, {}, std::make_shared<const std::vector<unsigned int>>(screens[w].cells),
                 {}};
      add(Kind::solute, "Value", well.value, &well.factor);
      add(Kind::water, "Rate", well.rate);
    }

    const auto all_cells = std::make_shared<std::vector<unsigned int>>(problem.packages.empty() ? 0 : mesh.n_cells());
    std::iota(all_cells->begin(), all_cells->end(), 0);
    for (Package<dim> &package : problem.packages)
      if (section = {{}, "Package " + package.name, {}, {}, all_cells, {}}; package.value)
        add(Kind::solute, "Value", *package.value, &package.factor);
    return list;
  }

  template <int dim>
  std::vector<const TimeFactor *> factors_without_field(const Problem<dim> &problem)
  {
    std::vector<const TimeFactor *> factors;
    for (std::size_t m = 0; m < problem.materials.size(); ++m)
      if (has_mass_rate(problem, m))
        factors.push_back(&problem.materials[m].source_factor);
    for (const Package<dim> &package : problem.packages)
      if (!package.value && !package.auxiliary.empty())
        factors.push_back(&package.factor);
    return factors;
  }

  template <int dim>
  bool has_solute_data(const Mesh<dim> &mesh, Problem<dim> problem, const Regions &regions)
  {
    const std::vector<Datum<dim>> data = list_data(mesh, problem, regions);
    return !factors_without_field(problem).empty() ||
           std::any_of(data.begin(), data.end(), [](const Datum<dim> &datum) { return datum.gives_solute(); });
  }

  template <int dim>
  bool has_changing_coefficients(const Mesh<dim> &mesh, Problem<dim> problem, const Regions &regions)
  {
    const std::vector<Datum<dim>> data = list_data(mesh, problem, regions);
    return std::any_of(data.begin(), data.end(),
                       [](const Datum<dim> &datum)
                       { return datum.is_coefficient() && datum.field->depends_on_time(); });
  }

  template <int dim>
  void drop_solute_data(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions)
  {
    for (const Datum<dim> &datum : list_data(mesh, problem, regions))
      if (datum.gives_solute())
        *datum.field = 0;
    for (Material<dim> &material : problem.materials)
      material.mass_rate.reset();
    for (Package<dim> &package : problem.packages)
      package.value = 0.;
    problem.exact_concentration.reset();
    problem.exact_flux.reset();
  }

  template <int dim>
  void prepare_sampling(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions, const Sampling sampling)
  {
    for (const Datum<dim> &datum : list_data(mesh, problem, regions))
    {
      if (datum.field->depends_on_time())
        datum.field->set_bounds_in_time(bounds_where_it_acts(datum, mesh));
      if (sampling == Sampling::stage)
        datum.field->set_bounds({});
    }
  }

  template struct Datum<2>;
  template struct Datum<3>;
  template std::vector<Datum<2>> list_data(const Mesh<2> &, Problem<2> &, const Regions &);
  template std::vector<Datum<3>> list_data(const Mesh<3> &, Problem<3> &, const Regions &);
  template std::vector<const TimeFactor *> factors_without_field(const Problem<2> &);
  template std::vector<const TimeFactor *> factors_without_field(const Problem<3> &);
  template bool has_solute_data(const Mesh<2> &, Problem<2>, const Regions &);
  template bool has_solute_data(const Mesh<3> &, Problem<3>, const Regions &);
  template bool has_changing_coefficients(const Mesh<2> &, Problem<2>, const Regions &);
  template bool has_changing_coefficients(const Mesh<3> &, Problem<3>, const Regions &);
  template void drop_solute_data(const Mesh<2> &, Problem<2> &, const Regions &);
  template void drop_solute_data(const Mesh<3> &, Problem<3> &, const Regions &);
  template void prepare_sampling(const Mesh<2> &, Problem<2> &, const Regions &, Sampling);
  template void prepare_sampling(const Mesh<3> &, Problem<3> &, const Regions &, Sampling);
} // namespace ventcel
