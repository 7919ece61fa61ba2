#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/fem/space.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// Gives a subdomain what acts inside its cells, with the loads and rates that the budget needs: Material::source,
  /// fixed concentrations, and the flow's sources and sinks. It must have its boundary conditions. Loads that change in
  /// time refer to the medium.
  template <int dim>
  void add_cell_sources(Subdomain &subdomain, const Medium<dim> &medium, const Space<dim> &space,
                        const Decomposition &decomposition, const Columns &columns);
} // namespace ventcel
