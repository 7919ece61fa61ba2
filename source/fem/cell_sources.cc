#include <ventcel/fem/cell_sources.h>
#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/moments.h>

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
      using Cells = std::vector<unsigned int>; ///< of the mesh

      void add_source(const unsigned int material_number, const Cells &cells)
      {
        const Material<dim> &material = medium.problem.materials[material_number];
        const std::string section = section_name("Material", material.name);
        Load load{columns.source(material_number), {}, material.source_factor, section + "/Source factor", {}, {}};
        load.is_source = true;
        const std::vector<double> &fillings = medium.flow->fillings;
        add(on_cells(std::move(load), cells), {material.source, section + "/Source"},
            [&](const std::size_t i)
            { return weighted(space.cell_modes(cells[i]), fillings.empty() ? 1 : fillings[cells[i]]); });
      }

      void add_mass_rate(const unsigned int material_number, const Cells &cells)
      {
        const Material<dim> &material = medium.problem.materials[material_number];
        const double per_volume = medium.mass_rates[material_number];
        Load &load = subdomain.loads.emplace_back(Load{columns.source(material_number),
                                                       {},
                                                       material.source_factor,
                                                       section_name("Material", material.name) + "/Source factor",
                                                       {},
                                                       {}});
        load.is_source = true;
        load.range.include(per_volume);
        for (const unsigned int cell : cells)
        {
          const unsigned int local = load.unknowns.emplace_back(decomposition.local_cell[cell]);
          const std::vector<double> &volumes = medium.flow->volumes;
          load.values.push_back(per_volume * (volumes.empty() ? subdomain.mesh.cells[local].volume : volumes[cell]));
        }
      }

      void hold(const unsigned int material_number, const Cells &cells)
      {
        Rate &supplied = subdomain.rates.emplace_back(Rate{columns.fixed(material_number), {}});
        Load load;
        load.n_modes = space.modes.cell;
        for (const unsigned int cell : cells)
        {
          const unsigned int supply = subdomain.mesh.supply(decomposition.local_cell[cell]);
          supplied.terms.push_back({supply, 1});
          for (unsigned int mode = 0; mode < load.n_modes; ++mode)
            load.unknowns.push_back(supply + mode);
          for (unsigned int face = 0; face < medium.mesh.n_faces(cell); ++face)
            add_outflow(supplied, {cell, face});
        }
        add(std::move(load), held_value(material_number),
            [&](const std::size_t i) { return averaging(space.cell_modes(cells[i])); });
      }

      /// A held cell also holds its inner faces, for both their sides. What passes is measured from one of them.
      void hold_faces(const Cells &cells)
      {
        HybridCells &own = subdomain.mesh;
        std::map<unsigned int, std::vector<std::pair<CellFace, CellFace>>>
          held_by; // the side here, and the one that holds it
        std::map<unsigned int, Rate> rates;
        for (const unsigned int cell : cells)
          for (unsigned int number = 0; number < medium.mesh.n_faces(cell); ++number)
          {
            const CellFace near{cell, number}, far = medium.mesh.across(near), face = decomposition.local(near);
            if (far.cell == invalid_index || !(medium.is_held(cell) || medium.is_held(far.cell)))
              continue;

            const CellFace holder = medium.is_held(cell) ? near : far;
            const std::vector<unsigned int> &materials = medium.regions.material_of_cell;
            own.rules[own.faces[own.index(face)]] = FaceRule::fixed;
            held_by[materials[holder.cell]].emplace_back(face, holder);
            for (const unsigned int side : {cell, far.cell})
              if (materials[cell] != materials[far.cell] && medium.is_slower(cell, far.cell) && medium.is_held(side))
                rates[columns.fixed(materials[side])].add(own, face.cell, own.flux_form(face), side == cell ? 1 : -1);
          }

        for (auto &[column, rate] : rates)
          subdomain.rates.push_back({column, std::move(rate.terms)});
        for (const auto &[material, sides] : held_by)
          if (const NamedField<dim> value = held_value(material); value.field->constant() == 0.)
            subdomain.bounds.include(0);
          else
            subdomain.loads.push_back(traces_of(value, sides));
      }

      /// `entries` are the places in the source's lists of this subdomain's cells.
      void add_water(const WaterSource &source, const std::vector<unsigned int> &entries)
      {
        if (source.kind == WaterSource::Kind::storage || source.kind == WaterSource::Kind::imbalance)
          return add_own_water(source, entries);
        const Brought<dim> brought = brought_by(source, medium.problem, columns);
        Load load{brought.column, {}, brought.factor, source.name + "/Factor", {}, {}};
        Rate withdrawn{brought.column, {}};
        const double share =
          source.kind == WaterSource::Kind::package ? medium.problem.packages[source.number].outflow_share : 1;
        Cells fed;
        std::vector<double> inflows;
        for (const unsigned int i : entries)
          if (const unsigned int local = decomposition.local_cell[source.cells[i]]; source.rates[i] > 0)
          {
            fed.push_back(source.cells[i]);
            inflows.push_back(source.rates[i]);
          }
          else if (source.rates[i] < 0)
          {
            subdomain.mesh.cells[local].withdrawal -= share * source.rates[i];
            withdrawn.terms.push_back({local, share * source.rates[i]});
          }
        if (source.kind != WaterSource::Kind::package || !add_auxiliary(load, source, entries))
          add(on_cells(std::move(load), fed), brought.value,
              [&](const std::size_t i) { return averaging(space.cell_modes(fed[i]), inflows[i]); });
        subdomain.rates.push_back(std::move(withdrawn));
      }

      Subdomain &subdomain;
      const Medium<dim> &medium;
      const Space<dim> &space;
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

      /// What a package without a value brings, if it has its variable.
      bool add_auxiliary(Load load, const WaterSource &source, const std::vector<unsigned int> &entries)
      {
        const Package<dim> &package = medium.problem.packages[source.number];
        const auto values = source.auxiliaries.find(package.auxiliary);
        if (package.value || values == source.auxiliaries.end())
          return false;

        for (const unsigned int i : entries)
          if (source.rates[i] > 0)
          {
            load.unknowns.push_back(decomposition.local_cell[source.cells[i]]);
            load.values.push_back(source.rates[i] * values->second[i]);
            load.range.include(values->second[i]);
          }
        if (load.range.low < 0 || load.range.high > 0)
          subdomain.loads.push_back(std::move(load));
        else
          subdomain.bounds.include(load.range);
        return true;
      }

      /// Adds phi where it leaves the subdomain's part of a zone, in the form that has the least round-off.
      void add_outflow(Rate &rate, const CellFace own) const
      {
        const HybridCells &cells = subdomain.mesh;
        const CellFace other = medium.mesh.across(own), face = decomposition.local(own);
        const FaceRule rule = cells.rules[cells.faces[cells.index(face)]];
        if (other.cell == invalid_index)
        {
          if (const bool is_loaded = loaded[cells.multiplier(face)];
              rule == FaceRule::open &&
              (!is_loaded || (cells.flows[cells.index(face)] >= 0 && !medium.has_velocity_formula(own.cell))))
            return rate.add(cells, face.cell, cells.outflow_form(face), 1);
          else if (rule == FaceRule::balance && !is_loaded)
            return;
        }
        else if (!space.is_mimetic())
          return; // see hold_faces()
        else if (decomposition.subdomain_of_cell[other.cell] == subdomain.number)
        {
          if (medium.regions.material_of_cell[other.cell] == medium.regions.material_of_cell[own.cell])
            return;
          if (const CellFace beyond = decomposition.local(other); medium.is_slower(other.cell, own.cell))
            return rate.add(cells, beyond.cell, cells.flux_form(beyond), -1);
        }
        rate.add(cells, face.cell, cells.flux_form(face), 1);
      }

      NamedField<dim> held_value(const unsigned int material_number) const
      {
        const Material<dim> &material = medium.problem.materials[material_number];
        return {*material.fixed_concentration, section_name("Material", material.name) + "/Fixed concentration"};
      }

      /// Gives each first side the trace of the field's projection onto the cell of the second. The field itself may
      /// jump on the face.
      Load traces_of(const NamedField<dim> &field, const std::vector<std::pair<CellFace, CellFace>> &sides) const
      {
        const UnknownCounts n = space.modes;
        Load load;
        load.n_modes = n.face;
        load.bounds = field.field->bounds_in_time();
        std::vector<double> forms; // for each unknown, of the cell's modes
        ElementCell<dim> tables;
        for (const auto &[face, holder] : sides)
        {
          tables.faces.resize(holder.face + 1);
          tabulate_face(tables, holder.face, space.cell_modes(holder.cell), space.face_modes(holder), 0);
          const auto &on = tables.faces.back();
          for (unsigned int mode = 0; mode < n.face; ++mode)
          {
            load.unknowns.push_back(subdomain.mesh.multiplier(face) + mode);
            for (unsigned int i = 0; i < n.cell; ++i)
            {
              double &mean = forms.emplace_back();
              for (unsigned int q = 0; q < on.weights.size(); ++q)
                mean += on.weights[q] / on.area * on.values(q, mode) * on.cell_values(q, i);
              mean *= subdomain.mesh.fixed_scale(face);
            }
          }
        }

        const auto cells = [&](const std::size_t i) { return averaging(space.cell_modes(sides[i].second.cell)); };
        load.evaluate = [n, forms, project = Moments<dim>(field, space, sides.size(), cells, false)](
                          const double time, std::vector<double> &values)
        {
          std::vector<double> modes;
          const ValueRange range = project(time, modes);
          values.assign(forms.size() / n.cell, 0.);
          for (std::size_t k = 0; k < forms.size(); ++k)
            values[k / n.cell] += forms[k] * modes[k / n.cell / n.face * n.cell + k % n.cell];
          return range;
        };
        if (!field.field->depends_on_time())
          load.range = std::exchange(load.evaluate, nullptr)(0, load.values);
        return load;
      }

      Load on_cells(Load load, const Cells &cells) const
      {
        load.n_modes = space.modes.cell;
        for (const unsigned int cell : cells)
          for (unsigned int mode = 0; mode < load.n_modes; ++mode)
            load.unknowns.push_back(subdomain.mesh.unknown(decomposition.local_cell[cell], mode));
        return load;
      }

      void add(Load load, const NamedField<dim> &field, const typename Moments<dim>::Places &places)
      {
        if (load.unknowns.empty())
          return;
        if (field.field->constant() == 0.)
          subdomain.bounds.include(0);
        else
          set_load_values(subdomain.loads.emplace_back(std::move(load)), field, space, places);
      }
    };
  } // namespace

  template <int dim>
  void add_cell_sources(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                        const Decomposition &decomposition, const Columns &columns)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    std::map<unsigned int, std::vector<unsigned int>> cells_of_material, entries_of_source;
    for (unsigned int c = 0; c < cells.size(); ++c)
    {
      cells_of_material[subdomain.materials[c]].push_back(cells[c]);
      if (medium.is_held(cells[c]))
        subdomain.mesh.held_cells.push_back(c);
      medium.for_each_source_in(cells[c], [&](const unsigned int source, const unsigned int entry)
                                { entries_of_source[source].push_back(entry); });
    }

    CellSources<dim> sources{subdomain, medium, space, decomposition, columns};
    for (const auto &[material, its_cells] : cells_of_material)
    {
      if (medium.problem.materials[material].source.constant() != 0.)
        sources.add_source(material, its_cells);
      if (medium.mass_rates[material] != 0)
        sources.add_mass_rate(material, its_cells);
      if (medium.holds[material])
        sources.hold(material, its_cells);
    }
    if (!space.is_mimetic() && !columns.fixed_materials.empty())
      sources.hold_faces(cells);
    for (const auto &[source, entries] : entries_of_source)
      sources.add_water(medium.flow->sources[source], entries);
  }

  template void add_cell_sources(Subdomain &, const Medium<2> &, const Space<2> &, const Decomposition &,
                                 const Columns &);
  template void add_cell_sources(Subdomain &, const Medium<3> &, const Space<3> &, const Decomposition &,
                                 const Columns &);
} // namespace ventcel
