#include <ventcel/base/words.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/budget.h>
#include <ventcel/model/chain.h>

#include <map>
#include <numeric>
#include <set>

namespace ventcel
{
  namespace
  {

    /// Calls `visit(face, the face from its other side)` wherever one of these cells meets another material.
    template <int dim, typename Visit>
    void for_each_contact(const Mesh<dim> &mesh, const Regions &regions, const std::vector<unsigned int> &cells,
                          const Visit &visit)
    {
      for (unsigned int c = 0; c < cells.size() && regions.material_cells.size() > 1; ++c)
        for (unsigned int face = 0; face < mesh.n_faces(cells[c]); ++face)
          if (const CellFace other = mesh.across({cells[c], face});
              other.cell != invalid_index && regions.material_of_cell[other.cell] != regions.material_of_cell[cells[c]])
            visit(CellFace{cells[c], face}, other);
    }
  } // namespace

  template <int dim>
  Columns make_columns(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                       const OutputSettings &output)
  {
    Columns columns;
    columns.n_materials = problem.materials.size();
    columns.n_boundaries = problem.boundaries.size();
    columns.n_points = output.points.size() + output.observations.size();
    columns.n_wells = problem.wells.size();
    columns.n_packages = problem.packages.size();
    columns.has_storage = problem.flow_model != nullptr;

    std::set<Columns::Pair> pairs;
    for (unsigned int m = 0; m < problem.materials.size(); ++m)
    {
      if (problem.materials[m].fixed_concentration)
        columns.fixed_materials.push_back(m);
      for_each_contact(mesh, regions, regions.material_cells[m],
                       [&](CellFace, const CellFace other)
                       {
                         if (const unsigned int beyond = regions.material_of_cell[other.cell]; m < beyond)
                           pairs.insert({m, beyond});
                       });
    }
    columns.touching_materials.assign(pairs.begin(), pairs.end());
    columns.n_species = std::max<std::size_t>(problem.species.size(), 1);

    columns.n_immobile_zones = problem_of(problem, 0).immobile_zones.size();
    std::set<unsigned int> sorbing;
    for (std::size_t k = 0; k < columns.n_species; ++k)
      for (unsigned int m = 0; m < columns.n_materials; ++m)
        if (problem_of(problem, k).materials[m].sorbed)
          sorbing.insert(m);
    columns.sorbing_materials.assign(sorbing.begin(), sorbing.end());
    columns.has_precipitate = !problem.solubilities.empty();
    return columns;
  }

  template <int dim>
  std::vector<std::string> budget_names(const Problem<dim> &problem, const Columns &columns)
  {
    std::vector<std::string> names;
    const auto name_each = [&](const std::string &quantity, const auto &parts)
    {
      for (const auto &part : parts)
        names.push_back(quantity + ": " + shown_name(part.name));
    };
    for (const char *quantity : {"mass", "source", "decay"})
      name_each(quantity, problem.materials);
    name_each("boundary", problem.boundaries);
    name_each("well", problem.wells);

    const auto material = [&](const unsigned int m) { return shown_name(problem.materials[m].name); };
    for (const unsigned int m : columns.fixed_materials)
      names.push_back("fixed: " + material(m));
    for (const auto &[from, to] : columns.touching_materials)
      names.push_back("transfer: " + material(from) + " -> " + material(to));
    name_each("package", problem.packages);
    if (columns.has_storage)
      names.insert(names.end(), {"storage", "imbalance"});
    name_each("immobile", problem_of(problem, 0).immobile_zones);
    for (const unsigned int m : columns.sorbing_materials)
      names.push_back("sorbed: " + material(m));
    if (columns.has_precipitate)
      names.emplace_back("precipitated");
    return names;
  }

  template <int dim>
  void add_transfers(Subdomain &subdomain, const Medium<dim> &medium, const Decomposition &decomposition,
                     const Columns &columns)
  {
    std::map<unsigned int, Rate> rates;
    const auto measure = [&](const CellFace own, const CellFace other)
    {
      if (!medium.is_slower(own.cell, other.cell))
        return;
      const unsigned int from = medium.regions.material_of_cell[own.cell],
                         to = medium.regions.material_of_cell[other.cell];
      const CellFace face = decomposition.local(own);
      rates[columns.transfer({std::min(from, to), std::max(from, to)})].add(
        subdomain.mesh, face.cell, subdomain.mesh.flux_form(face), from < to ? 1 : -1);
    };
    for_each_contact(medium.mesh, medium.regions, decomposition.cells[subdomain.number], measure);
    for (auto &[column, rate] : rates)
      subdomain.rates.push_back({column, std::move(rate.terms)});
  }

  std::vector<double> budget_values(const Columns &columns, const std::vector<double> &row)
  {
    std::vector<double> values = row;
    values.erase(values.begin() + columns.interface_defect(), values.begin() + columns.well(0));
    return values;
  }

  MassBudget total_budget(const Columns &columns, const double *row)
  {
    const auto sum = [&](const unsigned int first, const unsigned int end)
    { return std::accumulate(row + first, row + end, 0.); };
    MassBudget total;
    total.final = sum(columns.mass(0), columns.source(0));
    total.source = sum(columns.source(0), columns.decay(0)) + sum(columns.well(0), columns.first_transfer()) +
                   sum(columns.package(0), columns.immobile(0));
    total.decay = sum(columns.decay(0), columns.boundary(0));
    total.boundary = sum(columns.boundary(0), columns.interface_defect());
    total.interface_defect = row[columns.interface_defect()];
    return total;
  }

  template <int dim>
  std::vector<NamedValue> water_budget(const Medium<dim> &medium)
  {
    const Problem<dim> &problem = medium.problem;
    std::vector<NamedValue> budget;
    for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
    {
      NamedValue &entry = budget.emplace_back(NamedValue{section_name("Boundary", problem.boundaries[b].name), 0});
      for (const CellFace &face : medium.regions.boundary_faces[b])
        entry.value -= medium.flows[medium.mesh.index(face)];
    }
    for (const Material<dim> &material : problem.materials)
      budget.push_back({section_name("Material", material.name), 0});
    for (const WaterSource &source : medium.flow->sources)
    {
      const double rate = std::accumulate(source.rates.begin(), source.rates.end(), 0.L);
      if (source.kind == WaterSource::Kind::material)
        budget[problem.boundaries.size() + source.number].value = rate;
      else
        budget.push_back({source.name, rate});
    }
    return budget;
  }

  template Columns make_columns(const Mesh<2> &, const Problem<2> &, const Regions &, const OutputSettings &);
  template Columns make_columns(const Mesh<3> &, const Problem<3> &, const Regions &, const OutputSettings &);
  template std::vector<std::string> budget_names(const Problem<2> &, const Columns &);
  template std::vector<std::string> budget_names(const Problem<3> &, const Columns &);
  template void add_transfers(Subdomain &, const Medium<2> &, const Decomposition &, const Columns &);
  template void add_transfers(Subdomain &, const Medium<3> &, const Decomposition &, const Columns &);
  template std::vector<NamedValue> water_budget(const Medium<2> &);
  template std::vector<NamedValue> water_budget(const Medium<3> &);
} // namespace ventcel
