#pragma once

#include <ventcel/model/settings.h>
#include <ventcel/site/data_list.h>

/// The flow and the coefficients are steady within a period, but their data may be formulas in t.
namespace ventcel
{
  /// Under a tolerance, adds the ends that make each period's flow nearly steady. Otherwise throws InputError if it is
  /// not.
  template <int dim>
  void fit_periods_to_flow(const Mesh<dim> &mesh, const std::vector<Datum<dim>> &data, TimeSettings &time);

  /// Replaces each such formula by its means over the periods, so that each period brings its true water.
  template <int dim>
  void take_period_means(const std::vector<Datum<dim>> &data, const std::vector<double> &ends);
} // namespace ventcel
