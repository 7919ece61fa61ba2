#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/model/problem.h>

namespace ventcel
{
  /// A mass rate belongs to a material's cells in the whole model. This leaves each species the share of those that
  /// Mesh/Where keeps. The `keys` do not know the model's names.
  template <int dim>
  void keep_share_of_mass_rates(const input::Keys &keys, Problem<dim> &problem);
} // namespace ventcel
