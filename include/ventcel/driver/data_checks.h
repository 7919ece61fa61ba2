#pragma once

#include <ventcel/driver/equations.h>

namespace ventcel
{
  /// Finds most faults in the formulas of time and of the reference before the run does, and throws InputError for
  /// them.
  template <int dim>
  void check_data(const Equations<dim> &equations);
} // namespace ventcel
