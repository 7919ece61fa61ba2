#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/mesh/mesh_recipe.h>
#include <ventcel/model/parts.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// Flow/Grid and Flow/Budget, after Flow/Model. Reading them reads and checks the files, which give the problem its
  /// flow model and the recipe its mesh, or the part of Mesh/Where. Returns the keys for all that follows: they know
  /// layer, row and column, and the arrays for the cells.
  template <int dim>
  input::Keys modflow_keys(const input::Keys &keys, Problem<dim> &problem, MeshRecipe<dim> &recipe);

  /// The sections `Package NAME`. The problem gets an entry for each package of its flow model, with a section or not.
  template <int dim>
  void package_keys(const input::Keys &keys, Problem<dim> &problem);

  /// Flow/Auxiliaries, after the packages of all species. Gives each package that has no Value its auxiliary variable,
  /// or none, and says which in `notes`. Throws InputError where that would be a guess.
  template <int dim>
  void auxiliary_keys(const input::Keys &keys, Problem<dim> &problem, std::vector<std::string> &notes);

  /// For Observation/Cell. The model may be null.
  CellLookup cell_lookup(const std::shared_ptr<const modflow::Model> &model);

  /// The defaults that a MODFLOW model gives to other parts' keys, after those.
  template <int dim>
  void modflow_defaults(const input::Keys &keys, Problem<dim> &problem, TimeSettings &time,
                        std::vector<std::string> &warnings);
} // namespace ventcel
