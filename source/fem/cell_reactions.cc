#include <ventcel/fem/cell_reactions.h>
#include <ventcel/fem/moments.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/hybrid/equilibrium.h>

#include <map>

namespace ventcel
{
  namespace
  {
    /// The places in Reactions::immobile, for each zone and material.
    std::map<std::pair<unsigned int, unsigned int>, std::vector<std::size_t>>
    immobile_groups(const Subdomain &subdomain)
    {
      std::map<std::pair<unsigned int, unsigned int>, std::vector<std::size_t>> groups;
      const std::vector<ImmobileCell> &list = subdomain.reactions.immobile;
      for (std::size_t s = 0; s < list.size(); ++s)
        groups[{list[s].zone, subdomain.materials[list[s].cell]}].push_back(s);
      return groups;
    }

    template <int dim>
    void add_immobile_sources(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                              const std::vector<unsigned int> &cells, const Columns &columns)
    {
      for (const auto &[group, stores] : immobile_groups(subdomain))
      {
        const ImmobileZone<dim> &zone = medium.problem.immobile_zones[group.first];
        if (zone.source.constant() == 0.)
          continue;

        Load &load = subdomain.loads.emplace_back();
        load.column = columns.source(group.second);
        load.is_source = true;
        load.n_modes = space.modes.cell;
        for (const std::size_t s : stores)
          for (unsigned int mode = 0; mode < load.n_modes; ++mode)
            load.unknowns.push_back(Reactions::unknown(subdomain.mesh, s) + mode);
        set_load_values<dim>(load, {zone.source, "Immobile " + zone.name + "/Source"}, space,
                             [&, &list = stores](const std::size_t i)
                             {
                               const ImmobileCell &own = subdomain.reactions.immobile[list[i]];
                               return weighted(space.cell_modes(cells[own.cell]), own.wet_share);
                             });
      }
    }

    /// A limit that jumps inside a cell has no slope there.
    template <int dim>
    std::vector<double> limit_modes(const Medium<dim> &medium, const Space<dim> &space,
                                    const std::vector<unsigned int> &cells)
    {
      const Solubility<dim> &solubility = medium.problem.solubilities.front();
      const unsigned int n = space.modes.cell;
      std::vector<double> all, kept;
      if (solubility.limit.constant() || n == 1)
        return kept;

      Moments<dim>(
        {solubility.limit, "Solubility " + solubility.name + "/Limit"}, space, cells.size(),
        [&](const std::size_t c) { return averaging(space.cell_modes(cells[c])); }, false)(medium.time, all);
      for (std::size_t c = 0; c < cells.size(); ++c)
      {
        const bool is_smooth = spread(&all[c * n], n) < medium.reactions->limits[cells[c]] / 2;
        for (unsigned int mode = 1; mode < n; ++mode)
          kept.push_back(is_smooth ? all[c * n + mode] : 0);
      }
      return kept;
    }
  } // namespace

  template <int dim>
  void add_reactions(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                     const Decomposition &decomposition, const Columns &columns)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    const ReactionCoefficients &given = *medium.reactions;
    Reactions &reactions = subdomain.reactions;

    for (unsigned int z = 0; z < given.zones.size(); ++z)
      for (unsigned int c = 0; c < cells.size(); ++c)
        if (const ReactionCoefficients::Zone &zone = given.zones[z]; zone.is_in_material[subdomain.materials[c]])
        {
          const unsigned int cell = cells[c];
          reactions.immobile.push_back(
            {c, z, medium.wet_share(cell), zone.capacities[cell], zone.decay_rates[cell], zone.exchange_rates[cell]});
          if (zone.decay_rates[cell] > 0)
            subdomain.bounds.include(0);
        }
    add_immobile_sources(subdomain, medium, space, cells, columns);

    for (unsigned int c = 0; c < cells.size() && !given.decay_rates.empty(); ++c)
      if (const unsigned int cell = cells[c]; !given.limits.empty() || medium.material(cell).is_nonlinear())
      {
        reactions.nonlinear.push_back({c, medium.wet_share(cell), given.decay_rates[cell], given.zero_order_rates[cell],
                                       given.limits.empty() || medium.is_held(cell) ? HUGE_VAL : given.limits[cell],
                                       given.isotherms[cell]});
        if (given.zero_order_rates[cell] > 0)
          subdomain.bounds.include(0);
      }
    if (!given.limits.empty())
      reactions.limit_modes = limit_modes(medium, space, cells);

    for (unsigned int c = 0; c < cells.size() && !given.changing_capacities.empty(); ++c)
      reactions.ground_capacities.push_back(given.changing_capacities[cells[c]]);
  }

  template <int dim>
  void add_initial_stores(SubdomainState &state, const Medium<dim> &medium, const Space<dim> &space,
                          const Decomposition &decomposition, const Subdomain &subdomain)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain.number];
    const std::vector<ImmobileCell> &immobile = subdomain.reactions.immobile;
    const unsigned int n = space.modes.cell;
    subdomain.reactions.complete_state(subdomain.mesh, state.unknowns);

    for (const auto &[group, stores] : immobile_groups(subdomain))
    {
      const ImmobileZone<dim> &zone = medium.problem.immobile_zones[group.first];
      const auto places = [&, &list = stores](const std::size_t i)
      { return averaging(space.cell_modes(cells[immobile[list[i]].cell])); };
      std::vector<double> values;
      state.bounds.include(zone.initial_value.constant() == 0.
                             ? ValueRange{0, 0}
                             : Moments<dim>({zone.initial_value, "Immobile " + zone.name + "/Initial value"}, space,
                                            stores.size(), places, true)(0, values));
      for (std::size_t i = 0; i < values.size(); ++i)
        state.unknowns[Reactions::unknown(subdomain.mesh, stores[i / n]) + i % n] =
          immobile[stores[i / n]].capacity * values[i];
    }
  }

  template void add_reactions(Subdomain &, const Medium<2> &, const Space<2> &, const Decomposition &, const Columns &);
  template void add_reactions(Subdomain &, const Medium<3> &, const Space<3> &, const Decomposition &, const Columns &);
  template void add_initial_stores(SubdomainState &, const Medium<2> &, const Space<2> &, const Decomposition &,
                                   const Subdomain &);
  template void add_initial_stores(SubdomainState &, const Medium<3> &, const Space<3> &, const Decomposition &,
                                   const Subdomain &);
} // namespace ventcel
