#pragma once

#include <ventcel/fem/regions.h>

namespace ventcel
{
  /// Throws InputError, which names the key, if a species has other regions or another flow than its problem.
  template <int dim>
  void require_shared_flow(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                           const std::vector<double> &period_ends);
} // namespace ventcel
