#pragma once

#include <ventcel/driver/equations.h>

namespace ventcel
{
  /// Storage changes the capacities, but the equations keep one. So at t = 0, and at the end of the equations' time,
  /// the rows get the masses with that time's own capacities, and the difference under storage.
  template <int dim>
  void settle_storage(const Equations<dim> &equations, std::size_t window, const State &before, WindowResult &result);
} // namespace ventcel
