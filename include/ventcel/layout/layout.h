#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/layout/memory_estimate.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/subdomain_graph.h>
#include <ventcel/site/site.h>

namespace ventcel
{
  /// How a run is cut in space and in time, and what that will cost. It is cheap to make, and holds no matrix.
  struct Layout
  {
    /// With the settings' degree, unless another is given. Throws InputError if this rank lacks the memory for it.
    template <int dim>
    Layout(const Site<dim> &site, Decomposition subdomains, Timetable times, std::optional<unsigned int> degree = {});

    /// Empty if a rank lacks the memory for it. All ranks call it together.
    template <int dim>
    static std::optional<Layout> if_it_fits(const Site<dim> &site, Decomposition subdomains, Timetable times,
                                            std::optional<unsigned int> degree = {});

    Decomposition decomposition;
    Timetable timetable;
    Discretization discretization; ///< with its element and its degree
    SubdomainGraph graph;
    double iteration_tolerance;    ///< the settings', unless a search for steps needs less
    memory_estimate::Bytes memory; ///< of this rank
  };

  /// The steps that the case asks for on these subdomains.
  template <int dim>
  Timetable given_timetable(const Site<dim> &site, const Decomposition &subdomains)
  {
    return {site.settings, given_steps(subdomains, site.problem, site.regions, site.settings)};
  }
} // namespace ventcel
