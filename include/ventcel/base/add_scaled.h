#pragma once

#include <cstddef>

namespace ventcel
{
  /// y += factor x, for short rows that do not overlap. Saying so lets the compiler use vector registers.
  inline void add_scaled(double *__restrict y, const double factor, const double *__restrict x, const std::size_t n)
  {
    for (std::size_t i = 0; i < n; ++i)
      y[i] += factor * x[i];
  }
} // namespace ventcel
