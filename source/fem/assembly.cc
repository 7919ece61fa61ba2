#include <ventcel/fem/assembly.h>
#include <ventcel/fem/cell_reactions.h>
#include <ventcel/fem/cell_sources.h>
#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/hybrid_space.h>
#include <ventcel/fem/moments.h>
#include <ventcel/fem/sampling.h>

#include <map>

namespace ventcel
{
  namespace
  {
    template <int dim>
    std::map<unsigned int, std::vector<unsigned int>> cells_by_material(const Medium<dim> &medium,
                                                                        const std::vector<unsigned int> &cells)
    {
      std::map<unsigned int, std::vector<unsigned int>> groups;
      for (const unsigned int cell : cells)
        groups[medium.regions.material_of_cell[cell]].push_back(cell);
      return groups;
    }

    /// A boundary face's modes, with the weights that turn the boundary's value into their right-hand sides.
    template <int dim>
    Modes<dim> loaded_modes(const Medium<dim> &medium, const Space<dim> &space, const BoundaryType type,
                            const CellFace face, const double fixed_scale)
    {
      Modes<dim> modes = space.face_modes(face);
      if (type == BoundaryType::concentration)
        return averaging(modes, fixed_scale);

      std::vector<double> velocities;
      if (type == BoundaryType::open)
        normal_velocities(medium, face, modes, velocities);
      for (std::size_t q = 0; q < velocities.size(); ++q)
        modes.nodes[q].weight *= std::max(-velocities[q], 0.);
      return modes;
    }

    template <int dim>
    void open_face(HybridCells &cells, const Medium<dim> &medium, const Space<dim> &space, const CellFace face,
                   const CellFace local)
    {
      cells.rules[cells.faces[cells.index(local)]] = FaceRule::open;
      if (space.is_mimetic() || (cells.flows[cells.index(local)] <= 0 && !medium.has_velocity_formula(face.cell)))
        return;

      const Modes<dim> modes = space.face_modes(face);
      std::vector<double> velocities;
      normal_velocities(medium, face, modes, velocities);
      cells.outflows[cells.index(local)] = outflow_matrix(modes, velocities);
    }

    /// A formula may let water in through a part of a face, and out through the rest.
    template <int dim>
    bool lets_water_in(const Medium<dim> &medium, const Space<dim> &space, const CellFace face)
    {
      if (!medium.has_velocity_formula(face.cell))
        return medium.flows[medium.mesh.index(face)] < 0;
      std::vector<double> speeds;
      normal_velocities(medium, face, space.face_modes(face), speeds);
      return *std::min_element(speeds.begin(), speeds.end()) < 0;
    }

    template <int dim>
    void add_boundary(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                      const Decomposition &decomposition, const unsigned int number, const unsigned int column,
                      const std::vector<CellFace> &faces)
    {
      const Boundary<dim> &boundary = medium.problem.boundaries[number];
      const std::string section = section_name("Boundary", boundary.name);
      HybridCells &cells = subdomain.mesh;

      // Only fixed faces need phi. Elsewhere the condition gives it without cancellation: -phi = load - U lambda.
      const bool fixed = boundary.type == BoundaryType::concentration, is_clean = boundary.value.constant() == 0.;
      Rate &inflow = subdomain.rates.emplace_back(Rate{column, {}});
      Load load{fixed ? invalid_index : column, {}, boundary.factor, section + "/Factor", {}, {}};
      load.is_source = boundary.type == BoundaryType::flux;
      load.n_modes = space.modes.face;
      for (const CellFace &in_mesh : faces)
      {
        const CellFace face = decomposition.local(in_mesh);
        if (fixed)
          cells.rules[cells.faces[cells.index(face)]] = FaceRule::fixed;
        else if (boundary.type == BoundaryType::open)
          open_face(cells, medium, space, in_mesh, face);
        if (!load.is_source)
          inflow.add(cells, face.cell, fixed ? cells.flux_form(face) : cells.outflow_form(face), -1);

        for (unsigned int mode = 0; mode < load.n_modes; ++mode)
          load.unknowns.push_back(cells.multiplier(face) + mode);

        if ((is_clean || load.is_source) && (fixed || lets_water_in(medium, space, in_mesh)))
          subdomain.bounds.include(0);
      }

      if (!is_clean)
        set_load_values<dim>(subdomain.loads.emplace_back(std::move(load)), {boundary.value, section + "/Value"}, space,
                             [&](const std::size_t i) {
                               return loaded_modes(medium, space, boundary.type, faces[i],
                                                   cells.fixed_scale(decomposition.local(faces[i])));
                             });
    }

    template <int dim>
    NamedField<dim> initial_value(const Material<dim> &material, const bool holds)
    {
      if (holds)
        return {*material.fixed_concentration, section_name("Material", material.name) + "/Fixed concentration"};
      return {material.initial_value, section_name("Material", material.name) + "/Initial value"};
    }

    /// The shares that the cells of one material have in the initial multipliers.
    struct FaceShares
    {
      std::vector<CellFace> faces;
      std::vector<std::pair<unsigned int, double>> unknown_and_share;
    };
  } // namespace

  template <int dim>
  Subdomain assemble_subdomain(const Medium<dim> &medium, const Space<dim> &space, const Decomposition &decomposition,
                               const Columns &columns, const unsigned int number)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[number];
    const auto inside = [&](const unsigned int cell) { return decomposition.subdomain_of_cell[cell] == number; };
    const auto local_number = [&](const unsigned int cell)
    { return inside(cell) ? decomposition.local_cell[cell] : invalid_index; };

    Subdomain subdomain;
    subdomain.number = number;
    HybridCells &own = subdomain.mesh;
    if (space.is_mimetic())
      own = hybrid_space(
        medium.mesh, cells, local_number, medium.diffusions,
        [&](const unsigned int cell) { return medium.scheme_of(cell); }, medium.flows, transport_wall_excess);
    else
    {
      own = HybridCells(face_counts(medium.mesh, cells), space.modes);
      connect_cells(own, medium.mesh, cells, local_number);
      assemble_cells(own, cells, medium, space);
    }

    for (unsigned int c = 0; c < cells.size(); ++c)
    {
      subdomain.materials.push_back(medium.regions.material_of_cell[cells[c]]);
      if (medium.is_dry(cells[c]))
        subdomain.dry_cells.push_back(c);
      own.cells[c].capacity = medium.capacities[cells[c]];
      own.cells[c].decay_rate = medium.decay_rates[cells[c]];
      std::copy_n(&medium.flows[medium.mesh.index({cells[c], 0})], own.n_faces(c), &own.flows[own.index({c, 0})]);
      if (own.cells[c].decay_rate > 0)
        subdomain.bounds.include(0);
    }

    for (unsigned int b = 0; b < medium.problem.boundaries.size(); ++b)
    {
      std::vector<CellFace> faces;
      for (const CellFace &face : medium.regions.boundary_faces[b])
        if (inside(face.cell))
          faces.push_back(face);
      if (!faces.empty())
        add_boundary(subdomain, medium, space, decomposition, b, columns.boundary(b), faces);
    }
    add_cell_sources(subdomain, medium, space, decomposition, columns);
    add_reactions(subdomain, medium, space, decomposition, columns);
    return subdomain;
  }

  template <int dim>
  SubdomainState initial_state(const Medium<dim> &medium, const Space<dim> &space, const Decomposition &decomposition,
                               const Subdomain &subdomain, const bool all_faces)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    const HybridCells &own = subdomain.mesh;
    SubdomainState state{std::vector<double>(own.n_unknowns()), {}};
    std::vector<double> values;
    const auto project =
      [&](const unsigned int material, const std::size_t n, const typename Moments<dim>::Places &places)
    {
      const NamedField<dim> field = initial_value(medium.problem.materials[material], medium.holds[material]);
      values.clear();
      state.bounds.include(field.field->constant() == 0. ? ValueRange{0, 0}
                                                         : Moments<dim>(field, space, n, places, true)(0, values));
    };

    for (const auto &[material, its_cells] : cells_by_material(medium, cells))
    {
      project(material, its_cells.size(),
              [&, &list = its_cells](const std::size_t i) { return averaging(space.cell_modes(list[i])); });
      for (std::size_t i = 0; i < values.size(); ++i)
        state.unknowns[own.unknown(decomposition.local_cell[its_cells[i / own.modes.cell]], i % own.modes.cell)] =
          values[i];
    }

    std::vector<unsigned char> done =
      all_faces ? std::vector<unsigned char>(own.n_unknowns()) : subdomain.auxiliary_unknowns();
    std::map<unsigned int, FaceShares> shares;
    for (unsigned int c = 0; c < cells.size(); ++c)
      for (unsigned int face = 0; face < own.n_faces(c); ++face)
        if (const unsigned int unknown = own.multiplier({c, face}); !std::exchange(done[unknown], true))
        {
          const CellFace near{cells[c], face}, far = medium.mesh.across(near);
          for (const CellFace &side : {near, far})
            if (side.cell != invalid_index)
            {
              FaceShares &list = shares[medium.regions.material_of_cell[side.cell]];
              list.faces.push_back(side);
              list.unknown_and_share.emplace_back(unknown, far.cell == invalid_index ? 1 : 0.5);
            }
        }

    // The faces serve only the interfaces and the first output, and set no bounds.
    const ValueRange of_cells = state.bounds;
    for (const auto &[material, list] : shares)
    {
      project(material, list.faces.size(),
              [&, &faces = list.faces](const std::size_t i) { return averaging(space.face_modes(faces[i])); });
      for (std::size_t i = 0; i < values.size(); ++i)
      {
        const auto [unknown, share] = list.unknown_and_share[i / own.modes.face];
        state.unknowns[unknown + i % own.modes.face] += share * values[i];
      }
    }
    state.bounds = of_cells;
    add_initial_stores(state, medium, space, decomposition, subdomain);
    return state;
  }

  template Subdomain assemble_subdomain(const Medium<2> &, const Space<2> &, const Decomposition &, const Columns &,
                                        unsigned int);
  template Subdomain assemble_subdomain(const Medium<3> &, const Space<3> &, const Decomposition &, const Columns &,
                                        unsigned int);
  template SubdomainState initial_state(const Medium<2> &, const Space<2> &, const Decomposition &, const Subdomain &,
                                        bool);
  template SubdomainState initial_state(const Medium<3> &, const Space<3> &, const Decomposition &, const Subdomain &,
                                        bool);
} // namespace ventcel
