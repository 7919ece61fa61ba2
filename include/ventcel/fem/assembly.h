#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/space.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// The cell matrices, sources and boundary conditions of a subdomain, without its links, probes and transfers.
  /// Loads that change in time refer to the medium.
  template <int dim>
  Subdomain assemble_subdomain(const Medium<dim> &medium, const Space<dim> &space, const Decomposition &decomposition,
                               const Columns &columns, unsigned int number);

  /// The projection of the initial value onto each cell, and on each face the mean of its two cells' projections.
  /// Multipliers that no step reads are left at zero, unless `all_faces` are wanted.
  template <int dim>
  SubdomainState initial_state(const Medium<dim> &medium, const Space<dim> &space, const Decomposition &decomposition,
                               const Subdomain &subdomain, bool all_faces);
} // namespace ventcel
