#include <ventcel/fem/assembly.h>
#include <ventcel/fem/cell_sources.h>
#include <ventcel/fem/hybrid_space.h>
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

    /// The right-hand side of a boundary face, for a value whose integral over the face is 1.
    double boundary_weight(const HybridCells &space, const BoundaryType type, const CellFace face, const double area)
    {
      if (type == BoundaryType::concentration)
        return space.fixed_scale(face) / area;
      return type == BoundaryType::open ? std::max(-space.flows[space.index(face)], 0.) / area : 1;
    }

    template <int dim>
    void add_boundary(Subdomain &subdomain, const Medium<dim> &medium, const Decomposition &decomposition,
                      const unsigned int number, const unsigned int column, const std::vector<CellFace> &faces)
    {
      const Boundary<dim> &boundary = medium.problem.boundaries[number];
      const std::string section = section_name("Boundary", boundary.name);
      HybridCells &space = subdomain.mesh;
      // Only fixed faces need phi. Elsewhere the condition gives it without cancellation: -phi = load - U lambda.
      const bool fixed = boundary.type == BoundaryType::concentration;
      Rate &inflow = subdomain.rates.emplace_back(Rate{column, {}});
      Load load{fixed ? invalid_index : column, {}, boundary.factor, section + "/Factor", {}, {}};

      std::vector<double> weights = face_areas(medium.mesh, faces);
      for (std::size_t i = 0; i < faces.size(); ++i)
      {
        const CellFace face = decomposition.local(faces[i]);
        if (boundary.type != BoundaryType::flux)
          space.rules[space.faces[space.index(face)]] =
            boundary.type == BoundaryType::open ? FaceRule::open : FaceRule::fixed;
        load.unknowns.push_back(space.multiplier(face));
        weights[i] = boundary_weight(space, boundary.type, face, weights[i]);

        if (fixed)
          inflow.add(space, face.cell, space.flux_form(face), -1);
        else if (const double outflow = space.flows[space.index(face)];
                 boundary.type == BoundaryType::open && outflow > 0)
          inflow.terms.push_back({space.multiplier(face), -outflow});
      }
      if (boundary.value.constant() != 0.)
        set_load_values(subdomain.loads.emplace_back(std::move(load)), medium.mesh,
                        {boundary.value, section + "/Value"}, faces, std::move(weights));
    }

    template <int dim>
    NamedField<dim> initial_value(const Material<dim> &material)
    {
      if (material.fixed_concentration)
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
  Subdomain assemble_subdomain(const Medium<dim> &medium, const Decomposition &decomposition, const Columns &columns,
                               const unsigned int number)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[number];
    const auto inside = [&](const unsigned int cell) { return decomposition.subdomain_of_cell[cell] == number; };

    Subdomain subdomain;
    subdomain.number = number;
    HybridCells &space = subdomain.mesh = hybrid_space(
      medium.mesh, cells,
      [&](const unsigned int cell) { return inside(cell) ? decomposition.local_cell[cell] : invalid_index; },
      medium.diffusions, [&](const unsigned int cell) { return medium.scheme_of(cell); });
    for (unsigned int c = 0; c < cells.size(); ++c)
    {
      subdomain.materials.push_back(medium.regions.material_of_cell[cells[c]]);
      space.cells[c].capacity = medium.capacities[cells[c]];
      space.cells[c].decay_rate = medium.decay_rates[cells[c]];
      std::copy_n(&medium.flows[medium.mesh.index({cells[c], 0})], space.n_faces(c), &space.flows[space.index({c, 0})]);
    }

    for (unsigned int b = 0; b < medium.problem.boundaries.size(); ++b)
    {
      std::vector<CellFace> faces;
      for (const CellFace &face : medium.regions.boundary_faces[b])
        if (inside(face.cell))
          faces.push_back(face);
      if (!faces.empty())
        add_boundary(subdomain, medium, decomposition, b, columns.boundary(b), faces);
    }
    add_cell_sources(subdomain, medium, decomposition, columns);
    return subdomain;
  }

  template <int dim>
  std::vector<double> initial_unknowns(const Medium<dim> &medium, const Decomposition &decomposition,
                                       const Subdomain &subdomain, const bool all_faces)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    const HybridCells &space = subdomain.mesh;
    std::vector<double> unknowns(space.n_unknowns());
    for (const auto &[material, its_cells] : cells_by_material(medium, cells))
    {
      const auto integrals = initial_value(medium.problem.materials[material]).over_cells(medium.mesh, its_cells, 0);
      for (std::size_t i = 0; i < integrals.size(); ++i)
        unknowns[decomposition.local_cell[its_cells[i]]] =
          integrals[i] / space.cells[decomposition.local_cell[its_cells[i]]].volume;
    }

    std::vector<unsigned char> done =
      all_faces ? std::vector<unsigned char>(unknowns.size()) : subdomain.auxiliary_unknowns();
    std::map<unsigned int, FaceShares> shares;
    for (unsigned int c = 0; c < cells.size(); ++c)
      for (unsigned int face = 0; face < space.n_faces(c); ++face)
        if (const unsigned int unknown = space.multiplier({c, face}); !std::exchange(done[unknown], true))
        {
          const CellFace own{cells[c], face}, other = medium.mesh.across(own);
          for (const CellFace &side : {own, other})
            if (side.cell != invalid_index)
            {
              FaceShares &list = shares[medium.regions.material_of_cell[side.cell]];
              list.faces.push_back(side);
              list.unknown_and_share.emplace_back(unknown, other.cell == invalid_index ? 1 : 0.5);
            }
        }

    for (const auto &[material, list] : shares)
    {
      const auto integrals = initial_value(medium.problem.materials[material]).over_faces(medium.mesh, list.faces, 0);
      const auto areas = face_areas(medium.mesh, list.faces);
      for (std::size_t i = 0; i < areas.size(); ++i)
        unknowns[list.unknown_and_share[i].first] += list.unknown_and_share[i].second * integrals[i] / areas[i];
    }
    return unknowns;
  }

  template Subdomain assemble_subdomain(const Medium<2> &, const Decomposition &, const Columns &, unsigned int);
  template Subdomain assemble_subdomain(const Medium<3> &, const Decomposition &, const Columns &, unsigned int);
  template std::vector<double> initial_unknowns(const Medium<2> &, const Decomposition &, const Subdomain &, bool);
  template std::vector<double> initial_unknowns(const Medium<3> &, const Decomposition &, const Subdomain &, bool);
} // namespace ventcel
