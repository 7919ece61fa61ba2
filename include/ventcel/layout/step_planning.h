#pragma once

#include <ventcel/layout/plan.h>
#include <ventcel/time/step_search.h>

/// What a search for steps needs to know about a case.
namespace ventcel
{
  /// The search for TimeSettings::tolerance, with its first pass set up.
  template <int dim>
  StepSearch start_search(const Site<dim> &site, Media<dim> &media, const Plan &plan);

  /// Passes are compared at the output times, and at these `breaks`.
  template <int dim>
  SamplePlan sample_plan(const Site<dim> &site, const Layout &layout, const std::vector<double> &breaks);

  /// The cells on which passes are compared: all, unless that would take much memory.
  std::vector<unsigned int> compared_cells(unsigned int n_cells, std::size_t n_times);

  /// For the iteration of a pass. Two passes share its error, so comparing them does not show it.
  double iteration_tolerance(const Settings &settings, const SearchState &state);

  /// Those that a search may take, by increasing order.
  std::vector<TimeScheme> schemes_to_choose_from(const TimeSettings &settings);

  /// The layout of a pass. Throws InputError if it does not fit in memory.
  template <int dim>
  Layout scheduled_layout(const Site<dim> &site, const Plan &plan, const SearchState &state);
} // namespace ventcel
