#pragma once

#include <ventcel/fem/solution.h>

#include <optional>

namespace ventcel
{
  /// Relative L2 errors, or absolute ones where the reference is zero.
  struct Errors
  {
    std::optional<double> concentration;
    std::optional<double> flux;
  };

  /// Against the problem's formulas, with one Gauss point more in each direction than the element takes.
  /// The solutions have their multipliers.
  template <int dim>
  Errors errors_against_formulas(const Medium<dim> &medium, const Solution &solution, double time);

  /// Throws the InputError that errors_against_formulas() would, before there is a solution to lose.
  template <int dim>
  void check_formulas(const Space<dim> &space, const Problem<dim> &problem, double time);

  template <int dim>
  Errors errors_against(const Medium<dim> &medium, const Solution &solution, const Solution &reference);
} // namespace ventcel
