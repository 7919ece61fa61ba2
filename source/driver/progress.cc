#include <ventcel/driver/data_checks.h>
#include <ventcel/driver/progress.h>
#include <ventcel/schwarz/stage.h>
#include <ventcel/site/data_list.h>

namespace ventcel
{
  namespace
  {
    /// The supplies of the held cells come and go between periods.
    bool fits(const SubdomainState &state, const Subdomain &subdomain, const bool has_fixed_zones)
    {
      std::size_t interface_faces = 0;
      for (const Link &link : subdomain.links)
        interface_faces += link.faces.size();
      const HybridCells &cells = subdomain.mesh;
      const std::size_t least = subdomain.reactions.state_size(cells) - cells.held_cells.size() * cells.modes.cell;
      return (has_fixed_zones ? state.unknowns.size() >= least : state.unknowns.size() == least) &&
             state.interface_data.size() == interface_faces * cells.modes.face;
    }

    /// This rank's share of what a species has saved.
    template <int dim>
    SpeciesState taken_up(SavedSpecies &saved, const Equations<dim> &equations, const std::size_t species)
    {
      const std::vector<Subdomain> &subdomains = equations.of_species[species].subdomains;
      const auto has_state = [&](const Subdomain &subdomain)
      { return fits(saved.states[subdomain.number], subdomain, !equations.site.columns.fixed_materials.empty()); };
      require_of_checkpoint(saved.tally.fits(equations.site.columns) &&
                              saved.states.size() == equations.layout.graph.size() &&
                              std::all_of(subdomains.begin(), subdomains.end(), has_state),
                            equations.site);

      SpeciesState state{{}, saved.turnover};
      for (const Subdomain &subdomain : subdomains)
        state.subdomains.push_back(std::move(saved.states[subdomain.number]));
      return state;
    }

    /// On the root, the states of all subdomains.
    std::vector<SubdomainState> all_states(const std::vector<SubdomainState> &own,
                                           const std::vector<Subdomain> &subdomains, const SubdomainGraph &graph,
                                           const Communicator &communicator)
    {
      std::vector<SubdomainState> all(graph.size());
      for (std::size_t s = 0; s < subdomains.size(); ++s)
        all[subdomains[s].number] = own[s];

      for (unsigned int s = 0; s < graph.size(); ++s)
      {
        communicator.send_to_root(all[s].unknowns, graph.owners[s]);
        communicator.send_to_root(all[s].interface_data, graph.owners[s]);
        std::vector<double> bounds = {all[s].bounds.low, all[s].bounds.high};
        communicator.send_to_root(bounds, graph.owners[s]);
        all[s].bounds = {bounds.at(0), bounds.at(1)};
      }
      return all;
    }

    /// Whether a species or any of its forebears has data.
    template <int dim>
    bool has_data(const Site<dim> &site, const unsigned int species)
    {
      const Descent &parents = site.chain[species];
      return has_solute_data(site.mesh, problem_of(site.problem, species), site.regions) ||
             std::any_of(parents.begin(), parents.end(),
                         [&](const auto &parent) { return has_data(site, parent.first); });
    }

    template <int dim>
    void equilibrate_all(const Equations<dim> &equations, State &state)
    {
      for (std::size_t s = 0; s < state.front().subdomains.size(); ++s)
      {
        std::vector<const Subdomain *> subdomains;
        std::vector<SubdomainState *> states;
        std::vector<std::vector<double>> capacities(state.size());
        for (std::size_t k = 0; k < state.size(); ++k)
        {
          subdomains.push_back(&equations.of_species[k].subdomains[s]);
          states.push_back(&state[k].subdomains[s]);
          if (const std::vector<double> &at_begin = equations.of_species[k].medium->end_capacities[0];
              !at_begin.empty())
            for (const unsigned int cell : equations.layout.decomposition.cells[subdomains[k]->number])
              capacities[k].push_back(at_begin[cell]);
        }
        equilibrate(subdomains, states, capacities);
      }
    }
  } // namespace

  template <int dim>
  Progress::Progress(const Equations<dim> &equations, std::optional<Checkpoint> saved)
    : tallies(equations.site.n_species())
    , energy_is_bounded(tallies.size(),
                        saved && !saved->subdomain_of_cell.empty()) // format 1 only guesses the turnover
  {
    const Site<dim> &site = equations.site;
    if (saved)
    {
      require_of_checkpoint(saved->species.size() == tallies.size() && dry_parts.take_up(saved->dry_parts, equations),
                            site);
      learnt = std::move(saved->learnt);
    }

    for (unsigned int k = 0; k < tallies.size(); ++k)
    {
      state.push_back(saved ? taken_up(saved->species[k], equations, k)
                            : SpeciesState{equations.initial_states(k), {}});
      state[k].has_solution = site.settings.schwarz.initial_guess != InitialGuess::random || has_data(site, k);
      if (saved)
        tallies[k] = std::move(saved->species[k].tally);
    }
    check_data(equations);
  }

  template <int dim>
  void Progress::carry_into(const Equations<dim> &equations, const std::size_t window)
  {
    for (std::size_t k = 0; k < state.size(); ++k)
      for (std::size_t s = 0; s < state[k].subdomains.size(); ++s)
      {
        const Subdomain &subdomain = equations.of_species[k].subdomains[s];
        subdomain.reactions.take_up(subdomain.mesh, state[k].subdomains[s].unknowns);
      }
    dry_parts.follow(equations, equations.layout.timetable.storage_window(window).begin, state);

    const bool starts_period = equations.layout.timetable.starts_period(window);
    if (starts_period)
      equilibrate_all(equations, state);
    for (std::size_t k = 0; k < state.size(); ++k)
    {
      // The data of another period belong to other transmission conditions.
      for (SubdomainState &subdomain : state[k].subdomains)
        if (starts_period)
          subdomain.interface_data.clear();

      // What the data have not brought counts as given from here on.
      if (!energy_is_bounded[k] || (starts_period && !equations.bound_energy(k)))
        state[k].turnover.raise_to(equations.turnover(k, state[k].subdomains));
      energy_is_bounded[k] = equations.bound_energy(k);
    }
  }

  template <int dim>
  Checkpoint Progress::checkpoint(const Equations<dim> &equations, Learnt for_next_window) const
  {
    Checkpoint saved;
    saved.species.clear();
    for (std::size_t k = 0; k < state.size(); ++k)
      saved.species.push_back({tallies[k],
                               all_states(state[k].subdomains, equations.of_species[k].subdomains,
                                          equations.layout.graph, equations.site.communicator),
                               state[k].turnover});
    saved.subdomain_of_cell = equations.layout.decomposition.subdomain_of_cell;
    saved.learnt = std::move(for_next_window);
    saved.dry_parts = dry_parts.saved();
    return saved;
  }

  template Progress::Progress(const Equations<2> &, std::optional<Checkpoint>);
  template Progress::Progress(const Equations<3> &, std::optional<Checkpoint>);
  template void Progress::carry_into(const Equations<2> &, std::size_t);
  template void Progress::carry_into(const Equations<3> &, std::size_t);
  template Checkpoint Progress::checkpoint(const Equations<2> &, Learnt) const;
  template Checkpoint Progress::checkpoint(const Equations<3> &, Learnt) const;
} // namespace ventcel
