#pragma once

#include <ventcel/fem/flow.h>
#include <ventcel/fem/regions.h>

namespace ventcel
{
  /// The bounds that the maximum principle sets on c. A source removes the one on its side.
  struct DataRange
  {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    /// Holds a value from inside a cell within these bounds. Where the cell's own `mean` is clearly beyond one of
    /// them, this run does not keep that bound, and the value need not.
    double limit(double value, double mean) const;
  };

  /// From the initial values and from all that is prescribed or brought in up to the `end` time. Formulas are sampled
  /// at the centres and the vertices of their cells or faces, and at some times. If the flow is the same throughout,
  /// `steady_flow` shows where no water enters.
  template <int dim>
  DataRange data_range(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions, double end,
                       const Flow *steady_flow);
} // namespace ventcel
