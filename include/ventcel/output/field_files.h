#pragma once

#include <ventcel/fem/medium.h>
#include <ventcel/fem/solution.h>

namespace ventcel
{
  /// The text of a VTU file with c, the cell means of flux and velocity, the material, the subdomain, the volume, and
  /// any gradient and head.
  ///
  /// These are of the first solution. Each of the `species` also gets an array of its own.
  template <int dim>
  std::string vtu_text(const Medium<dim> &medium, const Decomposition &decomposition,
                       const std::vector<Solution> &solutions, const std::vector<Species<dim>> &species);

  /// The same for the cells of the fractures, which that leaves out, as a VTP file with their apertures.
  template <int dim>
  std::string fractures_text(const Medium<dim> &medium, const Decomposition &decomposition,
                             const std::vector<Solution> &solutions, const std::vector<Species<dim>> &species);

  /// The text of a VTP file with the faces of all interfaces: their trace, flux, normal, conditions and subdomains.
  template <int dim>
  std::string vtp_text(const Mesh<dim> &mesh, const std::vector<InterfaceSolution> &interfaces);
} // namespace ventcel
