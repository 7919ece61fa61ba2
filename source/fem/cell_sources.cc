#include <ventcel/fem/cell_sources.h>

#include <map>

namespace ventcel
{
  namespace
  {
    /// The concentration of a source's water, and where the budget counts it.
    template <int dim>
    struct Brought
    {
      unsigned int column;
      NamedField<dim> value;
      TimeFactor factor;
    };

    template <int dim>
    Brought<dim> brought_by(const WaterSource &source, const Problem<dim> &problem, const Columns &columns)
    {
      if (source.kind == WaterSource::Kind::material)
        return {columns.source(source.number),
                {problem.materials[source.number].inflow_value, source.name + "/Inflow value"},
                1.};
      if (source.kind == WaterSource::Kind::package)
      {
        static const Field<dim> clean = 0.;
        const Package<dim> &package = problem.packages[source.number];
        return {columns.package(source.number),
                {package.value ? *package.value : clean, source.name + "/Value"},
                package.factor};
      }
      const Well<dim> &well = problem.wells[source.number];
      return {columns.well(source.number), {well.value, source.name + "/Value"}, well.factor};
    }

    std::vector<bool> loaded_unknowns(const Subdomain &subdomain)
    {
      std::vector<bool> loaded(subdomain.mesh.n_unknowns());
      for (const Load &load : subdomain.loads)
        for (const unsigned int unknown : load.unknowns)
          loaded[unknown] = true;
      return loaded;
    }

    template <int dim>
    class CellSources
    {
    public:
      /// The cells of the mesh, and a weight for each.
      using Cells = std::vector<unsigned int>;
      using Weights = std::vector<double>;

      void add_source(const unsigned int material_number, const Cells &cells)
      {
        const Material<dim> &material = medium.problem.materials[material_number];
        const std::string section = section_name("Material", material.name);
        Load load{columns.source(material_number), {}, material.source_factor, section + "/Source factor", {}, {}};
        Weights fillings;
        for (const unsigned int cell : cells)
        {
          load.unknowns.push_back(decomposition.local_cell[cell]);
          if (!medium.flow->fillings.empty())
            fillings.push_back(medium.flow->fillings[cell]);
        }
        add(std::move(load), {material.source, section + "/Source"}, cells, std::move(fillings));
      }

      void hold(const unsigned int material_number, const Cells &cells)
      {
        const Material<dim> &material = medium.problem.materials[material_number];
        Rate &supplied = subdomain.rates.emplace_back(Rate{columns.fixed(material_number), {}});
        Load load;
        Weights per_volume;
        for (const unsigned int cell : cells)
        {
          const unsigned int local = decomposition.local_cell[cell];
          supplied.terms.push_back({load.unknowns.emplace_back(subdomain.mesh.supply(local)), 1});
          per_volume.push_back(1 / subdomain.mesh.cells[local].volume);
          for (unsigned int face = 0; face < medium.mesh.n_faces(cell); ++face)
            add_outflow(supplied, {cell, face});
        }
        const std::string key = section_name("Material", material.name) + "/Fixed concentration";
        add(std::move(load), {*material.fixed_concentration, key}, cells, std::move(per_volume));
      }

      /// `entries` are the places in the source's lists of this subdomain's cells.
      void add_water(const WaterSource &source, const std::vector<unsigned int> &entries)
      {
        if (source.kind == WaterSource::Kind::storage || source.kind == WaterSource::Kind::imbalance)
          return add_own_water(source, entries);
        const Brought<dim> brought = brought_by(source, medium.problem, columns);
        Load load{brought.column, {}, brought.factor, source.name + "/Factor", {}, {}};
        Rate withdrawn{brought.column, {}};
        Cells fed;
        Weights per_volume;
        for (const unsigned int i : entries)
          if (const unsigned int local = decomposition.local_cell[source.cells[i]]; source.rates[i] > 0)
          {
            load.unknowns.push_back(local);
            fed.push_back(source.cells[i]);
            per_volume.push_back(source.rates[i] / subdomain.mesh.cells[local].volume);
          }
          else if (source.rates[i] < 0)
          {
            subdomain.mesh.cells[local].withdrawal -= source.rates[i];
            withdrawn.terms.push_back({local, source.rates[i]});
          }
        if (source.kind == WaterSource::Kind::package)
          add_auxiliary(load, source, entries);
        add(std::move(load), brought.value, fed, std::move(per_volume));
        subdomain.rates.push_back(std::move(withdrawn));
      }

      Subdomain &subdomain;
      const Medium<dim> &medium;
      const Decomposition &decomposition;
      const Columns &columns;

      /// Of the boundaries, which come first.
      const std::vector<bool> loaded = loaded_unknowns(subdomain);

    private:
      /// Water that has the cell's own concentration, whichever way it goes.
      void add_own_water(const WaterSource &source, const std::vector<unsigned int> &entries)
      {
        Rate &rate = subdomain.rates.emplace_back(
          Rate{source.kind == WaterSource::Kind::storage ? columns.storage() : columns.imbalance(), {}});
        for (const unsigned int i : entries)
        {
          const unsigned int local = decomposition.local_cell[source.cells[i]];
          subdomain.mesh.cells[local].withdrawal -= source.rates[i];
          rate.terms.push_back({local, source.rates[i]});
        }
      }

      /// What a package without a value brings to the unknowns of `load`.
      void add_auxiliary(Load load, const WaterSource &source, const std::vector<unsigned int> &entries)
      {
        const Package<dim> &package = medium.problem.packages[source.number];
        const auto values = source.auxiliaries.find(package.auxiliary);
        if (package.value || values == source.auxiliaries.end())
          return;
        for (const unsigned int i : entries)
          if (source.rates[i] > 0)
            load.values.push_back(source.rates[i] * values->second[i]);
        if (std::any_of(load.values.begin(), load.values.end(), [](const double value) { return value != 0; }))
          subdomain.loads.push_back(std::move(load));
      }

      /// Adds phi where it leaves the subdomain's part of a zone, in the form that has the least round-off.
      void add_outflow(Rate &rate, const CellFace own) const
      {
        const HybridCells &space = subdomain.mesh;
        const CellFace other = medium.mesh.across(own), face = decomposition.local(own);
        const FaceRule rule = space.rules[space.faces[space.index(face)]];
        if (other.cell == invalid_index)
        {
          if (const double outflow = space.flows[space.index(face)]; rule == FaceRule::open && outflow >= 0)
            return rate.terms.push_back({space.multiplier(face), outflow});
          if (rule != FaceRule::fixed && !loaded[space.multiplier(face)])
            return;
        }
        else if (decomposition.subdomain_of_cell[other.cell] == subdomain.number)
        {
          if (medium.regions.material_of_cell[other.cell] == medium.regions.material_of_cell[own.cell])
            return;
          if (const CellFace beyond = decomposition.local(other); medium.is_slower(other.cell, own.cell))
            return rate.add(space, beyond.cell, space.flux_form(beyond), -1);
        }
        rate.add(space, face.cell, space.flux_form(face), 1);
      }

      void add(Load load, const NamedField<dim> &field, const Cells &cells, Weights weights)
      {
        if (!cells.empty() && field.field->constant() != 0.)
          set_load_values(subdomain.loads.emplace_back(std::move(load)), medium.mesh, field, cells, std::move(weights));
      }
    };
  } // namespace

  template <int dim>
  void add_cell_sources(Subdomain &subdomain, const Medium<dim> &medium, const Decomposition &decomposition,
                        const Columns &columns)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    std::map<unsigned int, std::vector<unsigned int>> cells_of_material, entries_of_source;
    for (unsigned int c = 0; c < cells.size(); ++c)
    {
      cells_of_material[subdomain.materials[c]].push_back(cells[c]);
      if (medium.problem.materials[subdomain.materials[c]].fixed_concentration)
        subdomain.mesh.held_cells.push_back(c);
      medium.for_each_source_in(cells[c], [&](const unsigned int source, const unsigned int entry)
                                { entries_of_source[source].push_back(entry); });
    }

    CellSources<dim> sources{subdomain, medium, decomposition, columns};
    for (const auto &[material, its_cells] : cells_of_material)
    {
      if (medium.problem.materials[material].source.constant() != 0.)
        sources.add_source(material, its_cells);
      if (medium.problem.materials[material].fixed_concentration)
        sources.hold(material, its_cells);
    }
    for (const auto &[source, entries] : entries_of_source)
      sources.add_water(medium.flow->sources[source], entries);
  }

  template void add_cell_sources(Subdomain &, const Medium<2> &, const Decomposition &, const Columns &);
  template void add_cell_sources(Subdomain &, const Medium<3> &, const Decomposition &, const Columns &);
} // namespace ventcel
