#pragma once

#include <ventcel/mesh/tagged_mesh.h>
#include <ventcel/model/problem.h>

namespace ventcel::mesh
{
  /// Material::tags for rock. Throws InputError for a group that is unknown or has no cell.
  std::vector<unsigned int> cell_tags(const TaggedMesh &mesh, const std::vector<std::string> &names);

  /// The same for a fracture. Throws InputError for a group that is unknown, has no inner face, or has an element
  /// that is no face of the cells.
  std::vector<unsigned int> fracture_tags(const TaggedMesh &mesh, const std::vector<std::string> &names);

  /// The groups of elements of the faces' dimension inside the domain, of which no fracture holds a face.
  template <int dim>
  std::set<int> untaken_groups(const TaggedMesh &mesh, const std::vector<Material<dim>> &materials);
} // namespace ventcel::mesh
