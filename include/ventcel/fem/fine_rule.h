#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/model/field.h>

#include <mutex>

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

  /// Whether a FineRule can ever give it samples.
  template <int dim>
  bool may_have_fine_detail(const Field<dim> &field);

  /// A quadrature of a field at one time, where it has more detail than Gauss points can see: a spot, an edge or a
  /// steep peak. A cell is halved where the field's bounds leave the most doubt, until no part's is over 0.2% to 4% of
  /// the whole. Several threads may use it at once.
  template <int dim>
  class FineRule
  {
  public:
    /// The field has bounds. It and the mesh must outlive this object.
    FineRule(const Field<dim> &integrand, const Mesh<dim> &cells, const double at_time)
      : field(integrand)
      , mesh(cells)
      , time(at_time)
    {
    }

    /// On a face, or with invalid_index for that, in the cell. Empty if `n_points` in each direction are enough, or if
    /// the field has no value at one of the new points.
    std::vector<FineSample<dim>> samples(CellFace place, unsigned int n_points) const;

  private:
    /// A change of the field that is lost beside its peak, as in the far tail of a bell.
    double negligible_change() const;

    const Field<dim> &field;
    const Mesh<dim> &mesh;
    double time;
    mutable std::once_flag has_peak;
    mutable double peak = 0;
  };
} // namespace ventcel
