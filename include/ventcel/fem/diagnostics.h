#pragma once

#include <ventcel/base/warnings.h>
#include <ventcel/fem/medium.h>

namespace ventcel
{
  /// The largest |u . n| h / (n . D n) over each cell's faces. Above 2, the centered scheme may oscillate.
  template <int dim>
  std::vector<double> peclet_numbers(const Medium<dim> &medium);

  /// Whether the exact solution stays within the range of its data: the water balances, and takes its solute out with
  /// it.
  template <int dim>
  bool has_maximum_principle(const Medium<dim> &medium);

  /// What the user should know about the coefficients before trusting a result.
  template <int dim>
  Warnings medium_warnings(const Medium<dim> &medium);
} // namespace ventcel
