#pragma once

#include <ventcel/fem/medium.h>
#include <ventcel/model/settings.h>

/// The subdomain of each cell. A graph partition leaves no part empty.
namespace ventcel
{
  /// As the settings ask. A graph partition avoids cutting the faces that conduct well, since the iteration is slow
  /// across them, and gives each part about the same cells times steps.
  template <int dim>
  std::vector<unsigned int> assign_cells(const Medium<dim> &medium, const Settings &settings);

  /// Halves all parts along each of these axes in turn, by planes between layers of cells. Flat interfaces have the
  /// fewest faces, and take the fewest rounds.
  template <int dim>
  std::vector<unsigned int> bisection(const Mesh<dim> &mesh, const std::vector<unsigned int> &axes);

  /// Parts of equal size, whatever the medium. Darcy flow shares its cells among the ranks by them. Checkpoints of
  /// format 1 hold only their checksum, so they must not change.
  template <int dim>
  std::vector<unsigned int> unweighted_partition(const Mesh<dim> &mesh, unsigned int n_parts);
} // namespace ventcel
