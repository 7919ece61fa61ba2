#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/time/step_costs.h>

/// What a layout costs, in the numbers that a solve reads in the same time, and which is the cheapest.
namespace ventcel
{
  /// For one species.
  template <int dim>
  std::vector<SubdomainCost> subdomain_costs(const Site<dim> &site, const Decomposition &decomposition);

  /// What a run costs in any layout: its mesh, its flow and its files.
  template <int dim>
  double common_cost(const Site<dim> &site, const Timetable &timetable);

  /// Whether the run may cut the mesh as it likes wherever all steps are equal, which gives the same solution. It
  /// may not if the case names its subdomains or studies their coupling, or if several ranks share them.
  bool may_choose_layout(const Settings &settings, const Communicator &communicator);

  /// The cheapest that fits in memory, for a timetable with one count in each period: one domain or the `given`
  /// subdomains, and in three dimensions also the mesh halved any number of times.
  template <int dim>
  std::optional<Layout> cheapest_equal_layout(const Site<dim> &site, const Decomposition &given,
                                              const Timetable &timetable);
} // namespace ventcel
