#pragma once

#include <ventcel/mesh/block_mesh.h>
#include <ventcel/mesh/tagged_mesh.h>
#include <ventcel/mesh/triangulation_declaration.h>

namespace ventcel::mesh
{
  /// Fills an empty triangulation with one level of cells, x fastest. A cell's subdomain_id() is its block.
  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const BlockMesh &blocks);

  /// Fills an empty triangulation with these cells, in their order.
  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const CellList &mesh);

  /// Fills an empty triangulation, with the material and boundary ids of `mesh`.
  template <int dim>
  void fill(dealii::Triangulation<dim, dim> &triangulation, const TaggedMesh &mesh);
} // namespace ventcel::mesh
