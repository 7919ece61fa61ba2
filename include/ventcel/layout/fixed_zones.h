#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/site/site.h>

/// Except with the mimetic element, a cell with a fixed concentration holds its faces too, so no interface has those.
namespace ventcel
{
  /// From a subdomain for each cell. The interfaces are the same in all periods, so a zone that is fixed only in some
  /// takes its neighbours into one subdomain. The subdomains that are then left close up.
  template <int dim>
  Decomposition decompose(const Site<dim> &site, std::vector<unsigned int> subdomain_of_cell);

  /// Nothing is exchanged across the faces of the zones that are always fixed.
  template <int dim>
  Decomposition detached_at_held_cells(const Site<dim> &site, Decomposition decomposition);
} // namespace ventcel
