#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// The cell matrices, sources and boundary conditions of a subdomain, without its links, probes and transfers.
  /// Loads that change in time refer to the medium.
  template <int dim>
  Subdomain assemble_subdomain(const Medium<dim> &medium, const Decomposition &decomposition, const Columns &columns,
                               unsigned int number);

  /// The cell averages of the initial value, and on each face the mean of its two cells' face averages.
  /// Multipliers that no step reads are left at zero, unless `all_faces` are wanted.
  template <int dim>
  std::vector<double> initial_unknowns(const Medium<dim> &medium, const Decomposition &decomposition,
                                       const Subdomain &subdomain, bool all_faces);
} // namespace ventcel
