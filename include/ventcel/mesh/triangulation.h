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

  /// Gives an id to the boundary faces with these vertices, in any order.
  void set_boundary_ids(dealii::Triangulation<3, 3> &triangulation, std::vector<FaceVertices> faces, unsigned int id);
} // namespace ventcel::mesh
