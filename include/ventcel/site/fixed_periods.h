#pragma once

#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// A fixed concentration holds throughout a period or not at all. Under a tolerance, this adds an end wherever
  /// Material::fixed_during switches. Otherwise it throws InputError if there is none.
  template <int dim>
  void fit_periods_to_fixed_zones(const Problem<dim> &problem, TimeSettings &time);
} // namespace ventcel
