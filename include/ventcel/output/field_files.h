#pragma once

#include <ventcel/fem/medium.h>
#include <ventcel/fem/solution.h>

namespace ventcel
{
  /// The text of a VTU file with c, the cell means of flux and velocity, the material, the subdomain and any head.
  template <int dim>
  std::string vtu_text(const Medium<dim> &medium, const Decomposition &decomposition, const Solution &solution);

  /// The text of the PVD file that lists them.
  std::string pvd_text(const std::vector<double> &times);
} // namespace ventcel
