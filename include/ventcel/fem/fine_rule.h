#pragma once

#include <ventcel/fem/cell_geometry.h>
#include <ventcel/model/field.h>

namespace ventcel
{
  /// A field's value at a point of the reference cell, with that point's share of the volume or the area.
  template <int dim>
  struct FineSample
  {
    dealii::Point<dim> reference;
    double share = 0;
    double value = 0;
  };

  /// Whether fine_samples() can ever give any.
  template <int dim>
  bool may_have_fine_detail(const Field<dim> &field);

  /// A quadrature of a field that has more detail in a cell than Gauss points can see: a spot, an edge or a steep
  /// peak. The cell is halved where the field's bounds leave the most doubt, until no part's is over 0.2% of the
  /// whole. `face` is one of its faces, or invalid_index for the cell itself.
  ///
  /// Empty if `n_points` in each direction are enough, or if the field has no value at one of the new points.
  template <int dim>
  std::vector<FineSample<dim>> fine_samples(const Field<dim> &field, double time, const CellGeometry<dim> &cell,
                                            unsigned int face, unsigned int n_points);
} // namespace ventcel
