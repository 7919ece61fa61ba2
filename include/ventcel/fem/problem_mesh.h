#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/snapshot.h>

namespace ventcel
{
  /// The mesh on which a problem is solved: the triangulation or Problem::free_cells, with the cells of the materials
  /// that have an aperture. Throws InputError if one of these selects no face. The triangulation must outlive it.
  template <int dim>
  Mesh<dim> make_mesh(const dealii::Triangulation<dim, dim> &triangulation, const Problem<dim> &problem);

  /// For Snapshot::fractures.
  template <int dim>
  std::vector<FractureCell> fracture_cells(const Mesh<dim> &mesh);
} // namespace ventcel
