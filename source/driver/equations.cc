#include <ventcel/base/parallel.h>
#include <ventcel/driver/equations.h>
#include <ventcel/fem/assembly.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/interface_mesh.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/measure/budget.h>
#include <ventcel/measure/points.h>
#include <ventcel/model/reaction_keys.h>

namespace ventcel
{
  namespace
  {
    /// Each step of backward Euler would have the pore volume of its own beginning. They share the mean of those.
    /// A scheme of higher order takes that of the middle.
    StorageSpan storage_span(const Window &window, const TimeScheme &scheme)
    {
      const double n_steps = *std::min_element(window.steps.begin(), window.steps.end());
      return {window.begin, window.end, scheme.n_stages() > 1 ? 0.5 : (n_steps - 1) / (2 * n_steps)};
    }

    /// Where a scheme is meant to keep the cells within bounds, the points are kept there too.
    PointBounds point_bounds(const Discretization &scheme)
    {
      if (scheme.element == ElementKind::polynomial)
        return PointBounds::always;
      return scheme.advection != Advection::centered || scheme.lumping ? PointBounds::with_its_cell : PointBounds::none;
    }

    /// What that iteration leaves must not show in the one on the interfaces. Without those, it only blurs the
    /// isotherm.
    double reaction_tolerance(const Layout &layout)
    {
      return layout.iteration_tolerance * (layout.decomposition.interfaces.empty() ? 10 : 0.1);
    }

    /// A fixed zone does not heed it.
    template <int dim>
    double largest_limit(const Medium<dim> &medium, const Columns &columns)
    {
      const std::vector<double> &limits = medium.reactions->limits;
      return limits.empty() || medium.reactions->stores_change || !columns.fixed_materials.empty()
               ? HUGE_VAL
               : *std::max_element(limits.begin(), limits.end());
    }
  } // namespace

  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator)
  {
    const bool lanes_pay = settings.solver.linear_solver == LinearSolver::panels;
    const bool one_lane = settings.study.error_equation || (settings.solver.lanes == 0 && !lanes_pay);
    return {one_lane ? 1 : settings.solver.lanes, communicator.size() > 1};
  }

  template <int dim>
  Equations<dim>::Equations(const Site<dim> &its_site, const Layout &its_layout, Media<dim> &media,
                            const std::size_t window)
    : site(its_site)
    , layout(its_layout)
    , space(site.mesh, layout.discretization)
    , of_species(site.n_species())
  {
    const Timetable &timetable = layout.timetable;
    const std::vector<unsigned int> elements = solubility_numbers(site.problem);
    for (std::size_t k = 0; k < of_species.size(); ++k)
    {
      OfSpecies &own = of_species[k];
      own.medium = own.of_period = media.of(timetable.span(timetable.period_of(window)), k);
      if (own.medium->flow->has_storage())
        own.medium = std::make_shared<const Medium<dim>>(
          own.medium->during(storage_span(timetable.storage_window(window), timetable.scheme())));
      own.has_maximum_principle = has_maximum_principle(*own.medium) && !own.medium->reactions->stores_change;

      for_species(site.species_name(k),
                  [&]
                  {
                    assemble_subdomains(own);
                    assemble_interfaces(own);
                  });
      for (Subdomain &subdomain : own.subdomains)
      {
        subdomain.reactions.element = elements[k];
        subdomain.reactions.tolerance = reaction_tolerance(layout);
      }
    }
  }

  template <int dim>
  void Equations<dim>::assemble_subdomains(OfSpecies &equations) const
  {
    const Decomposition &decomposition = layout.decomposition;
    const Medium<dim> &medium = *equations.medium;

    std::vector<unsigned int> numbers;
    for (unsigned int s = 0; s < decomposition.size(); ++s)
      if (layout.graph.owners[s] == site.communicator.rank())
        numbers.push_back(s);

    const auto assemble = [&](const std::size_t i)
    {
      Subdomain &subdomain = equations.subdomains[i] =
        assemble_subdomain(medium, space, decomposition, site.columns, numbers[i]);
      if (!equations.has_maximum_principle)
        subdomain.bounds.include({0, HUGE_VAL});
      add_transfers(subdomain, medium, decomposition, site.columns);
      for (Load &load : subdomain.loads)
        load.sampling = site.settings.time.sampling;
      for (const Probe &probe : site.probes)
        if (decomposition.subdomain_of_cell[probe.cell] == numbers[i])
          subdomain.probes.emplace_back(on_element(probe, medium, space)).cell = decomposition.local_cell[probe.cell];
    };
    equations.subdomains.resize(numbers.size());
    for_each_task(numbers.size(), assemble);
  }

  template <int dim>
  void Equations<dim>::assemble_interfaces(OfSpecies &equations) const
  {
    const Decomposition &decomposition = layout.decomposition;
    const std::size_t n = decomposition.interfaces.size();
    if (n == 0)
      return;

    const auto fixed = fixed_ridges(*equations.medium);
    const auto is_own = [&](const unsigned int subdomain)
    { return layout.graph.owners[subdomain] == site.communicator.rank(); };

    std::vector<std::shared_ptr<const std::array<Surface, 2>>> sides(n);
    const auto assemble = [&](const std::size_t i)
    {
      const Interface &interface = decomposition.interfaces[i];
      const InterfaceMesh<dim> surface(*equations.medium, interface, fixed);
      equations.interface_faces[i] = surface.faces();
      equations.interfaces[i] = surface.model(equations.interface_faces[i]);
      if (is_own(interface.subdomains[0]) || is_own(interface.subdomains[1]))
        sides[i] = std::make_shared<const std::array<Surface, 2>>(surface.assemble(space));
    };
    equations.interfaces.resize(n);
    equations.interface_faces.resize(n);
    for_each_task(n, assemble);

    for (Subdomain &subdomain : equations.subdomains)
      for (const unsigned int i : decomposition.interfaces_of[subdomain.number])
      {
        const Interface &interface = decomposition.interfaces[i];
        const unsigned int own = interface.subdomains[0] == subdomain.number ? 0 : 1;
        subdomain.links.push_back(
          {interface.subdomains[1 - own], i, {}, {sides[i], &(*sides[i])[own]}, {sides[i], &(*sides[i])[1 - own]}});
        for (const CellFace &face : interface.faces[own])
          subdomain.links.back().faces.push_back(decomposition.local(face));
      }
  }

  template <int dim>
  bool Equations<dim>::serve(const std::size_t window, Media<dim> &media) const
  {
    const Timetable &timetable = layout.timetable;
    if (flow().has_storage() && timetable.storage_window(window).begin != timetable.storage_window(window - 1).begin)
      return false;

    for (std::size_t k = 0; k < of_species.size() && timetable.starts_period(window); ++k)
      if (media.of(timetable.span(timetable.period_of(window)), k) != of_species[k].of_period)
        return false;
    return true;
  }

  template <int dim>
  std::unique_ptr<WindowSolver> Equations<dim>::make_solver() const
  {
    std::vector<WindowSolver::Solute> solutes;
    for (std::size_t k = 0; k < of_species.size(); ++k)
      solutes.push_back({&of_species[k].subdomains, site.chain[k], largest_limit(*of_species[k].medium, site.columns)});

    const SolverContext context{layout.graph,
                                site.columns,
                                site.communicator,
                                layout.timetable.scheme(),
                                site.settings.solver.linear_solver,
                                point_bounds(layout.discretization),
                                site.mesh.n_cells(),
                                layout.timetable.n_windows(),
                                !nonlinear_key(site.problem).empty()};
    return std::make_unique<WindowSolver>(solutes, parents_first(site.chain), context, site.settings.schwarz,
                                          iteration_options(site.settings, site.communicator));
  }

  template <int dim>
  std::vector<Coupling> Equations<dim>::couplings(const unsigned int period) const
  {
    const Window window = layout.timetable.first_window(period);
    const double gamma = layout.timetable.scheme().gamma();
    Settings settings = site.settings;
    settings.discretization = layout.discretization;

    std::vector<Coupling> list;
    for (const OfSpecies &own : of_species)
    {
      std::vector<InterfaceModel> timed = own.interfaces;
      for (InterfaceModel &model : timed)
      {
        const auto [fewer, more] = std::minmax(window.steps[model.subdomains[0]], window.steps[model.subdomains[1]]);
        model.window = window.end - window.begin;
        model.step = gamma * model.window / more;
        model.larger_step = gamma * model.window / fewer;
        model.is_stepwise = layout.timetable.is_stepwise(period);
      }
      list.emplace_back(timed, own.interface_faces, settings, site.communicator);
    }
    return list;
  }

  template <int dim>
  WindowSolver::Period Equations<dim>::period_for_solver(const unsigned int period,
                                                         const std::vector<Coupling> &couplings) const
  {
    const Timetable &timetable = layout.timetable;
    WindowSolver::Period made;
    made.steps = timetable.first_window(period).steps;
    for (unsigned int s = 0; s < made.steps.size(); ++s)
      made.step_lengths.push_back(timetable.grid(period, s).step());
    for (const Coupling &coupling : couplings)
      made.conditions.push_back(coupling.conditions);
    made.rule = {layout.iteration_tolerance, site.settings.schwarz.maximum_iterations, timetable.windows_in(period)};
    made.is_stepwise = timetable.is_stepwise(period);
    return made;
  }

  template <int dim>
  std::vector<SubdomainState> Equations<dim>::initial_states(const std::size_t species) const
  {
    const Timetable &timetable = layout.timetable;
    const OfSpecies &own = of_species[species];
    std::vector<SubdomainState> states(own.subdomains.size());
    const auto project = [&](const std::size_t i)
    {
      const bool output_in_first_step =
        timetable.grid(0, own.subdomains[i].number).position(timetable.output_times().front()) < 1;
      states[i] = initial_state(*own.medium, space, layout.decomposition, own.subdomains[i], output_in_first_step);
    };
    for_species(site.species_name(species), [&] { for_each_task(states.size(), project); });
    return states;
  }

  template <int dim>
  Turnover Equations<dim>::turnover(const std::size_t species, const std::vector<SubdomainState> &states) const
  {
    return turnover_of(of_species[species].subdomains, states, layout.graph.size(), site.communicator);
  }

  template <int dim>
  Solution Equations<dim>::solution(const std::size_t species,
                                    const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                                    const ValueRange &bounds, const bool with_multipliers) const
  {
    const OfSpecies &own = of_species[species];
    Solution whole =
      gather_solution(space, layout.decomposition, own.subdomains, unknowns_of, site.communicator, with_multipliers);
    if (is_mended())
      mend(whole, *own.medium, bounds);
    return whole;
  }

  template <int dim>
  bool Equations<dim>::bound_energy(const std::size_t species) const
  {
    return of_species[species].has_maximum_principle && !flow().has_storage() &&
           (flow().fillings.empty() || !site.flow_source().may_change());
  }

  template class Equations<2>;
  template class Equations<3>;
} // namespace ventcel
