#include <ventcel/driver/joining.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>

namespace ventcel
{
  namespace
  {
    bool is_between_equals(const Interface &interface, const std::vector<unsigned int> &steps)
    {
      return steps[interface.subdomains[0]] == steps[interface.subdomains[1]];
    }

    /// Calls `visit(its unknown in the subdomain, its place in the LooseState)` for each cell, and then for each face
    /// of each cell.
    template <int dim, typename VisitCell, typename VisitFace>
    void for_each_unknown(const PeriodSystem<dim> &system, const Subdomain &subdomain, const VisitCell &visit_cell,
                          const VisitFace &visit_face)
    {
      const std::vector<unsigned int> &cells = system.layout.decomposition.cells[subdomain.number];
      for (unsigned int c = 0; c < cells.size(); ++c)
      {
        const UnknownCounts modes = subdomain.mesh.modes;
        for (unsigned int mode = 0; mode < modes.cell; ++mode)
          visit_cell(subdomain.mesh.unknown(c, mode), std::size_t(cells[c]) * modes.cell + mode);
        for (unsigned int face = 0; face < subdomain.mesh.n_faces(c); ++face)
          for (unsigned int mode = 0; mode < modes.face; ++mode)
            visit_face(subdomain.mesh.multiplier({c, face}) + mode,
                       system.plan.mesh.index({cells[c], face}) * modes.face + mode);
      }
    }
  } // namespace

  bool has_equal_neighbours(const Layout &layout, const unsigned int period)
  {
    const std::vector<Interface> &interfaces = layout.decomposition.interfaces;
    return std::any_of(interfaces.begin(), interfaces.end(),
                       [&](const Interface &interface)
                       { return is_between_equals(interface, layout.timetable.steps()[period]); });
  }

  Groups join_doubtful(const Layout &layout, const unsigned int period, const std::vector<double> &doubts)
  {
    const std::vector<Interface> &interfaces = layout.decomposition.interfaces;
    const std::vector<unsigned int> &steps = layout.timetable.steps()[period];
    const std::size_t worst = std::max_element(doubts.begin(), doubts.end()) - doubts.begin();
    const double harmless =
      is_between_equals(interfaces[worst], steps) && std::isfinite(doubts[worst]) ? 1e-3 * doubts[worst] : 0;

    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> ties(steps.size());
    for (std::size_t i = 0; i < interfaces.size(); ++i)
      if (is_between_equals(interfaces[i], steps) && !(doubts[i] < harmless))
        boost::add_edge(interfaces[i].subdomains[0], interfaces[i].subdomains[1], ties);

    Groups groups(steps.size());
    boost::connected_components(ties, groups.data());
    return groups;
  }

  Groups groups_in(const Layout &joined, const Layout &given)
  {
    Groups groups;
    for (const std::vector<unsigned int> &cells : given.decomposition.cells)
      groups.push_back(joined.decomposition.subdomain_of_cell[cells.front()]);
    return groups;
  }

  bool keep_equal_steps(const Groups &groups, const Layout &given, const unsigned int period)
  {
    const std::vector<unsigned int> &steps = given.timetable.steps()[period];
    std::map<unsigned int, unsigned int> steps_of_group;
    for (std::size_t s = 0; s < groups.size(); ++s)
      if (steps_of_group.try_emplace(groups[s], steps[s]).first->second != steps[s])
        return false;
    return true;
  }

  template <int dim>
  std::optional<Layout> joined_layout(const Plan<dim> &plan, const Layout &given, const Groups &groups)
  {
    std::vector<unsigned int> subdomain_of_cell = given.decomposition.subdomain_of_cell;
    for (unsigned int &subdomain : subdomain_of_cell)
      subdomain = groups[subdomain];
    Decomposition decomposition(plan.mesh, std::move(subdomain_of_cell));

    std::vector<std::vector<unsigned int>> steps(given.timetable.n_periods(),
                                                 std::vector<unsigned int>(decomposition.size()));
    for (unsigned int period = 0; period < steps.size(); ++period)
      for (std::size_t s = 0; s < groups.size(); ++s)
        steps[period][groups[s]] = given.timetable.steps()[period][s];

    return plan.layout_if_it_fits(std::move(decomposition), given.timetable.with_steps(std::move(steps)),
                                  given.discretization.degree);
  }

  template <int dim>
  LooseState::LooseState(const PeriodSystem<dim> &system, const std::vector<SubdomainState> &states)
    : cell_values(std::size_t(system.plan.mesh.n_cells()) * system.space.modes.cell)
    , multipliers(system.plan.mesh.index({system.plan.mesh.n_cells(), 0}) * system.space.modes.face)
  {
    for (const SubdomainState &state : states)
      bounds.include(state.bounds);
    bounds = {-system.plan.communicator.maximum(-bounds.low), system.plan.communicator.maximum(bounds.high)};
    for (std::size_t s = 0; s < states.size(); ++s)
      for_each_unknown(
        system, system.subdomains[s],
        [&](const unsigned int unknown, const std::size_t place) { cell_values[place] = states[s].unknowns[unknown]; },
        [&](const unsigned int unknown, const std::size_t place) { multipliers[place] = states[s].unknowns[unknown]; });
    system.plan.communicator.sum(cell_values);
    system.plan.communicator.sum(multipliers);
  }

  template <int dim>
  std::vector<SubdomainState> LooseState::states_for(const PeriodSystem<dim> &system) const
  {
    std::vector<SubdomainState> states;
    for (const Subdomain &subdomain : system.subdomains)
    {
      std::vector<double> &unknowns = states.emplace_back().unknowns = std::vector<double>(subdomain.mesh.n_unknowns());
      states.back().bounds = bounds;
      for_each_unknown(
        system, subdomain,
        [&](const unsigned int unknown, const std::size_t place) { unknowns[unknown] = cell_values[place]; },
        [&](const unsigned int unknown, const std::size_t place) { unknowns[unknown] = multipliers[place]; });
    }
    return states;
  }

  template std::optional<Layout> joined_layout(const Plan<2> &, const Layout &, const Groups &);
  template std::optional<Layout> joined_layout(const Plan<3> &, const Layout &, const Groups &);
  template LooseState::LooseState(const PeriodSystem<2> &, const std::vector<SubdomainState> &);
  template LooseState::LooseState(const PeriodSystem<3> &, const std::vector<SubdomainState> &);
  template std::vector<SubdomainState> LooseState::states_for(const PeriodSystem<2> &) const;
  template std::vector<SubdomainState> LooseState::states_for(const PeriodSystem<3> &) const;
} // namespace ventcel
