#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/space.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// Gives a subdomain its Reactions and the sources of its immobile zones, once it has its held cells.
  template <int dim>
  void add_reactions(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                     const Decomposition &decomposition, const Columns &columns);

  /// Adds the initial stores to a state that has the cells' unknowns.
  template <int dim>
  void add_initial_stores(SubdomainState &state, const Medium<dim> &medium, const Space<dim> &space,
                          const Decomposition &decomposition, const Subdomain &subdomain);
} // namespace ventcel
