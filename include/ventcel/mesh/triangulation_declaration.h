#pragma once

#include <deal.II/base/config.h>
#include <deal.II/base/template_constraints.h>

// Declares dealii::Triangulation without the cost of its header. From 9.5 on, it has a constraint in C++20.
namespace dealii
{
  template <int dim, int spacedim>
#if DEAL_II_VERSION_GTE(9, 5, 0)
  DEAL_II_CXX20_REQUIRES((concepts::is_valid_dim_spacedim<dim, spacedim>))
#endif
  class Triangulation;
} // namespace dealii
