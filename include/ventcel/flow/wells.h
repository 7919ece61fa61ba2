#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/model/problem.h>

namespace ventcel
{
  /// The cells that a well meets, and its screened length in each. Where it runs along a face or an edge, the cells
  /// there divide that length equally.
  struct Screen
  {
    std::vector<unsigned int> cells;
    std::vector<double> lengths;
  };

  /// Throws InputError for a well that misses the mesh.
  template <int dim>
  std::vector<Screen> locate_wells(const Mesh<dim> &mesh, const std::vector<Well<dim>> &wells);

} // namespace ventcel
