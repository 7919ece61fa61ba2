#include <ventcel/base/parallel.h>
#include <ventcel/driver/period_system.h>
#include <ventcel/fem/assembly.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/interface_mesh.h>
#include <ventcel/measure/budget.h>
#include <ventcel/measure/points.h>

namespace ventcel
{
  template <int dim>
  PeriodSystem<dim>::PeriodSystem(const Plan<dim> &run_plan, const Layout &run_layout,
                                  std::shared_ptr<const Medium<dim>> coefficients, const std::size_t its_species)
    : plan(run_plan)
    , layout(run_layout)
    , medium(std::move(coefficients))
    , species(its_species)
    , space(plan.mesh, layout.discretization)
  {
    assemble_subdomains();
    assemble_interfaces();
  }

  template <int dim>
  void PeriodSystem<dim>::assemble_subdomains()
  {
    const Decomposition &decomposition = layout.decomposition;
    std::vector<unsigned int> numbers;
    for (unsigned int s = 0; s < decomposition.size(); ++s)
      if (layout.graph.owners[s] == plan.communicator.rank())
        numbers.push_back(s);

    subdomains.resize(numbers.size());
    const ValueRange reach =
      space.is_mimetic() || has_maximum_principle(*medium) ? ValueRange() : ValueRange{0, HUGE_VAL};
    for_each_task(numbers.size(),
                  [&](const std::size_t i)
                  {
                    subdomains[i] = assemble_subdomain(*medium, space, decomposition, plan.columns, numbers[i]);
                    subdomains[i].bounds.include(reach);
                    add_transfers(subdomains[i], *medium, decomposition, plan.columns);
                    for (Load &load : subdomains[i].loads)
                      load.sampling = plan.settings.time.sampling;
                    for (const Probe &probe : plan.probes(species))
                      if (decomposition.subdomain_of_cell[probe.cell] == numbers[i])
                        subdomains[i].probes.emplace_back(on_element(probe, *medium, space)).cell =
                          decomposition.local_cell[probe.cell];
                  });
  }

  template <int dim>
  void PeriodSystem<dim>::assemble_interfaces()
  {
    const Decomposition &decomposition = layout.decomposition;
    if (decomposition.interfaces.empty())
      return;
    const auto fixed = fixed_ridges(*medium);
    const auto is_own = [&](const unsigned int subdomain)
    { return layout.graph.owners[subdomain] == plan.communicator.rank(); };

    models.resize(decomposition.interfaces.size());
    faces.resize(models.size());
    std::vector<std::shared_ptr<const std::array<Surface, 2>>> sides(models.size());
    for_each_task(models.size(),
                  [&](const std::size_t i)
                  {
                    const Interface &interface = decomposition.interfaces[i];
                    const InterfaceMesh<dim> surface(*medium, interface, fixed);
                    faces[i] = surface.faces();
                    models[i] = surface.model(faces[i]);
                    if (is_own(interface.subdomains[0]) || is_own(interface.subdomains[1]))
                      sides[i] = std::make_shared<const std::array<Surface, 2>>(surface.assemble(space));
                  });

    for (Subdomain &subdomain : subdomains)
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
  Coupling PeriodSystem<dim>::coupling(const unsigned int period) const
  {
    const Window window = layout.timetable.first_window(period);
    const double gamma = layout.timetable.scheme().gamma();
    std::vector<InterfaceModel> timed = models;
    for (InterfaceModel &model : timed)
    {
      const auto [fewer, more] = std::minmax(window.steps[model.subdomains[0]], window.steps[model.subdomains[1]]);
      model.window = window.end - window.begin;
      model.step = gamma * model.window / more;
      model.larger_step = gamma * model.window / fewer;
      model.is_stepwise = layout.timetable.is_stepwise(period);
    }
    Settings settings = plan.settings;
    settings.discretization = layout.discretization;
    return {timed, faces, settings, plan.communicator};
  }

  template <int dim>
  std::vector<SubdomainState> PeriodSystem<dim>::initial_states() const
  {
    const Timetable &timetable = layout.timetable;
    std::vector<SubdomainState> states(subdomains.size());
    for_each_task(subdomains.size(),
                  [&](const std::size_t i)
                  {
                    const bool output_in_first_step =
                      timetable.grid(0, subdomains[i].number).position(timetable.output_times().front()) < 1;
                    states[i] =
                      initial_state(*medium, space, layout.decomposition, subdomains[i], output_in_first_step);
                  });
    return states;
  }

  template class PeriodSystem<2>;
  template class PeriodSystem<3>;
} // namespace ventcel
