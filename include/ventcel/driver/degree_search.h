#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/time/step_search.h>

/// Two runs at degrees k and k + 1 with the same steps differ by about the error of the first, on any mesh.

namespace ventcel
{
  /// What the mesh leaves of error in a pass, at most.
  struct SpaceError
  {
    double size = 0;       ///< in the measures of TimeSettings::tolerance
    unsigned int cell = 0; ///< that has the most of it
  };

  /// From the samples of a pass, and those at the degree before.
  SpaceError space_error(const SamplePlan &plan, const SearchState &state, unsigned int n_cells);

  /// Why a run that ends at this degree cannot be trusted, and where to refine.
  template <int dim>
  std::string unreached_tolerance(const Plan<dim> &plan, unsigned int degree, const std::optional<SpaceError> &error);
} // namespace ventcel
