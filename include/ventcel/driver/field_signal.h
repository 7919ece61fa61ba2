#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/model/field.h>
#include <ventcel/time/signal.h>

namespace ventcel
{
  /// A field's values in some of these cells, or on some of these faces: a few that are well spread, and those where it
  /// changes most before `end`. The latter come from a scan of them all, since a spill may cover a single cell.
  template <int dim, typename Place>
  Signal signal_of(const Field<dim> &field, const Mesh<dim> &mesh, const std::vector<Place> &places, double end);

  /// With zero for what is not finite. A formula need be finite only where a step takes it, and the run checks that.
  std::vector<double> finite_values(std::vector<double> values);
} // namespace ventcel
