#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/mesh/mesh_geometry.h>
#include <ventcel/mesh/mesh_recipe.h>

/// Mesh/Where, which keeps a part of the cells.
namespace ventcel::mesh
{
  /// The key itself, in the section Mesh.
  std::optional<input::Formula> part_key(input::Keys section, unsigned int dim);

  /// For each of `n` cells, whether the condition holds at `centre(cell)`. A cell that has none is left out.
  /// Throws InputError if that leaves nothing.
  std::vector<bool> choose_cells(const input::Formula &where, unsigned int n,
                                 const std::function<std::optional<Coordinates>(unsigned int cell)> &centre);

  /// Lets the tag `cut` stand for a boundary id.
  template <int dim>
  void add_cut_tag(MeshRecipe<dim> &recipe, unsigned int id);

  /// The recipe then builds only the cells that meet the condition, in their order. The blocks that are left close up.
  template <int dim>
  void keep_part(MeshRecipe<dim> &recipe, const input::Formula &where);
} // namespace ventcel::mesh
