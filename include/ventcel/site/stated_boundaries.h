#pragma once

#include <ventcel/fem/regions.h>

namespace ventcel
{
  /// Throws InputError for a face of which the case file says nothing. It would hold c = 0, and a wall that does so
  /// drains the solute. Only the paper's problem means that.
  template <int dim>
  void require_stated_boundaries(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions);
} // namespace ventcel
