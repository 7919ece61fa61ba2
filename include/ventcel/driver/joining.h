#pragma once

#include <ventcel/driver/period_system.h>

/// Neighbours with equal steps give the same solution whether they are joined or not. So where the iteration between
/// them stalls, the run goes on with one subdomain in their place.
namespace ventcel
{
  /// For each subdomain, the number of the one that it is joined into. They count from 0 in the order of their first
  /// members.
  using Groups = std::vector<unsigned int>;

  bool has_equal_neighbours(const Layout &layout, unsigned int period);

  /// Joins the neighbours with equal steps that have much of the doubt. If others have most of it, it joins all.
  Groups join_doubtful(const Layout &layout, unsigned int period, const std::vector<double> &doubts);

  /// The groups of the subdomains of `given` in a layout that joins some of them.
  Groups groups_in(const Layout &joined, const Layout &given);

  /// Whether the members of each group have equal steps in a period.
  bool keep_equal_steps(const Groups &groups, const Layout &given, unsigned int period);

  /// Empty if a rank lacks the memory for it.
  template <int dim>
  std::optional<Layout> joined_layout(const Plan<dim> &plan, const Layout &given, const Groups &groups);

  /// The unknowns of all subdomains in the mesh's own numbering, on their way to another layout.
  class LooseState
  {
  public:
    template <int dim>
    LooseState(const PeriodSystem<dim> &system, const std::vector<SubdomainState> &states);

    template <int dim>
    std::vector<SubdomainState> states_for(const PeriodSystem<dim> &system) const;

  private:
    ValueRange bounds;
    std::vector<double> cell_values;
    std::vector<double> multipliers; ///< at Mesh::index()
  };
} // namespace ventcel
