#include <ventcel/flow/problem_flow.h>

#include <numeric>

namespace ventcel
{
  template <int dim>
  ProblemFlowSource<dim>::ProblemFlowSource(const Mesh<dim> &cells, const Problem<dim> &description,
                                            const Regions &parts)
    : mesh(cells)
    , problem(description)
    , regions(parts)
    , screens(locate_wells(mesh, problem.wells))
  {
    const auto note = [&](const Field<dim> &field, const char *kind, const std::string &name, const char *key)
    {
      if (field.depends_on_time())
        changing_data.emplace_back(field, section_name(kind, name) + "/" + key);
    };
    for (std::size_t m = 0; m < problem.materials.size(); ++m)
      if (const Material<dim> &material = problem.materials[m]; !regions.material_cells[m].empty())
      {
        note(material.water_source, "Material", material.name, "Water source");
        for (const Field<dim> &component : material.velocity)
          note(component, "Material", material.name, "Velocity");
      }
    for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
      if (const Boundary<dim> &boundary = problem.boundaries[b]; !regions.boundary_faces[b].empty())
      {
        if (boundary.head)
          note(*boundary.head, "Boundary", boundary.name, "Head");
        if (boundary.water_flux)
          note(*boundary.water_flux, "Boundary", boundary.name, "Water flux");
      }
    for (const Well<dim> &well : problem.wells)
      note(well.rate, "Well", well.name, "Rate");
  }

  template <int dim>
  std::shared_ptr<const Flow> ProblemFlowSource<dim>::flow(const double begin, const double end)
  {
    const double middle = begin / 2 + end / 2;
    double since = middle;
    if ((room > 0 || !kept.empty()) && !changes_steadily())
    {
      since = 0;
      for (const Change &change : changes())
        since = std::max(since, change.time < middle ? change.time : 0);
    }
    if (const auto known = kept.find(since); known != kept.end())
      return known->second;

    if (!latest || (may_change() && middle != latest_time))
      latest = flow_at(middle, std::move(latest));
    latest_time = middle;
    if (room > 0 && may_change())
    {
      room -= double(sizeof(double) * (latest->flows.size() + latest->heads.size() + latest->face_heads.size()));
      kept[since] = latest;
    }
    return latest;
  }

  template <int dim>
  std::vector<FlowSource::Change> ProblemFlowSource<dim>::changes() const
  {
    std::vector<Change> list;
    for (const NamedField<dim> &data : changing_data)
      for (const double time : data.field->jump_times())
        list.push_back({time, data.key});
    return list;
  }

  template <int dim>
  bool ProblemFlowSource<dim>::changes_steadily() const
  {
    return std::any_of(changing_data.begin(), changing_data.end(),
                       [](const NamedField<dim> &data) { return data.field->jump_times().empty(); });
  }

  template <int dim>
  std::vector<WaterSource> ProblemFlowSource<dim>::sources_at(const double time) const
  {
    std::vector<WaterSource> sources;
    for (unsigned int m = 0; m < problem.materials.size(); ++m)
      if (const Material<dim> &material = problem.materials[m]; material.water_source.constant() != 0.)
      {
        const std::string name = section_name("Material", material.name);
        const std::vector<unsigned int> &cells = regions.material_cells[m];
        const NamedField<dim> per_volume(material.water_source, name + "/Water source");
        sources.push_back({WaterSource::Kind::material, m, name, cells, per_volume.over_cells(mesh, cells, time)});
      }

    for (unsigned int w = 0; w < problem.wells.size(); ++w)
    {
      const Well<dim> &well = problem.wells[w];
      WaterSource source{WaterSource::Kind::well, w, section_name("Well", well.name), screens[w].cells,
                         screens[w].lengths};
      dealii::Point<dim> place = mesh.geometry(source.cells.front()).centre();
      place[0] = well.position[0];
      place[1] = well.position[1];
      const double rate = NamedField<dim>(well.rate, source.name + "/Rate").at({place}, time).front();
      const double total = std::accumulate(source.rates.begin(), source.rates.end(), 0.);
      for (double &share : source.rates)
        share = rate * (share / total);
      sources.push_back(std::move(source));
    }
    return sources;
  }

  template class ProblemFlowSource<2>;
  template class ProblemFlowSource<3>;
} // namespace ventcel
