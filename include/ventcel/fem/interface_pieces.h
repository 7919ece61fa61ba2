#pragma once

#include <ventcel/model/snapshot.h>

#include <deal.II/grid/tria.h>

namespace ventcel
{
  /// A connected part of an interface, as a mesh of one dimension lower. A triangulation cannot branch, so it is cut
  /// open where an interface does.
  template <int dim>
  struct InterfacePiece
  {
    std::array<unsigned int, 2> subdomains{}; ///< counted from 0, the lower number first

    /// The normals of its cells point from the first subdomain to the second.
    dealii::Triangulation<dim - 1, dim> triangulation;

    /// The trace, the flux, alpha and beta, for each of its active_cell_index().
    std::vector<FaceSolution> faces;
  };

  /// The pieces of all the interfaces, in the order of Snapshot::interfaces. `triangulation` is the one that was
  /// solved. Throws std::invalid_argument for a snapshot of another mesh.
  template <int dim>
  std::vector<InterfacePiece<dim>> interface_pieces(const Snapshot &snapshot,
                                                    const dealii::Triangulation<dim> &triangulation);
} // namespace ventcel
