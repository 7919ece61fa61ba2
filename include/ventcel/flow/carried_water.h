#pragma once

#include <ventcel/fem/flow.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/model/problem.h>

namespace ventcel
{
  /// Throws InputError for a well or a water source whose water a given velocity does not carry, unless that is little
  /// beside what passes each cell, and beside what passes the whole domain.
  template <int dim>
  void require_carried_water(const Mesh<dim> &mesh, const Problem<dim> &problem, const Flow &flow, double time);
} // namespace ventcel
