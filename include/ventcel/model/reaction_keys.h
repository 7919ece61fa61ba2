#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>
#include <ventcel/model/validate.h>

/// Immobile zones, isotherms, zero-order decay and solubility: their keys, their rules, and where they act.
namespace ventcel
{
  /// Those of one `Material`, after its `Retardation`.
  template <int dim>
  void sorption_keys(input::Keys &section, Material<dim> &material);

  template <int dim>
  void immobile_keys(const input::Keys &keys, std::vector<ImmobileZone<dim>> &zones);

  template <int dim>
  void solubility_keys(const input::Keys &keys, std::vector<Solubility<dim>> &solubilities);

  template <int dim>
  void check_reactions(const Problem<dim> &problem, const Settings &settings);

  /// For each material, whether the zone is in it. Throws InputError for an unknown name.
  template <int dim>
  std::vector<bool> materials_of_zone(const ImmobileZone<dim> &zone, const std::vector<Material<dim>> &materials);

  /// For each species, the number of its Solubility, or invalid_index. Throws InputError unless that is clear.
  template <int dim>
  std::vector<unsigned int> solubility_numbers(const Problem<dim> &problem);

  /// The first key that makes any species' equation nonlinear; empty if there is none.
  template <int dim>
  std::string nonlinear_key(const Problem<dim> &problem);
} // namespace ventcel
