#pragma once

#include <ventcel/fem/medium.h>

namespace ventcel
{
  /// Throws InputError for a Material::source that is on in a dry cell between two times. It would give nothing.
  template <int dim>
  void require_wet_sources(const Medium<dim> &medium, double begin, double end);
} // namespace ventcel
