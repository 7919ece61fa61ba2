#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/mesh/mesh_recipe.h>

namespace ventcel
{
  /// The section `Mesh`. Reading it reads and checks the mesh file. A recipe that the flow has filled stays as it is.
  template <int dim>
  void mesh_keys(const input::Keys &keys, MeshRecipe<dim> &recipe);
} // namespace ventcel
