#pragma once

#include <ventcel/fem/regions.h>
#include <ventcel/hybrid/reactions.h>

namespace ventcel
{
  /// Those of one species on each cell of a mesh, in one period. A list is empty if the problem has nothing like it.
  struct ReactionCoefficients
  {
    /// At a `time` inside the period. The problem has at most its own Solubility, and must outlive this object. Throws
    /// InputError for a coefficient that is out of range, and for an isotherm that falls.
    template <int dim>
    ReactionCoefficients(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions, double time);

    struct Zone
    {
      std::vector<bool> is_in_material;
      std::vector<double> capacities;
      std::vector<double> decay_rates;
      std::vector<double> exchange_rates;
    };

    std::vector<Zone> zones;
    std::vector<std::shared_ptr<const SorbedAmount>> isotherms; ///< cells share one unless it depends on the place
    std::vector<double> zero_order_rates;
    std::vector<double> limits;

    /// Whether a store may change in time, and so concentrate the solute.
    bool stores_change = false;

    // Of the ground, whether it is wet or not.
    std::vector<double> decay_rates;
    std::vector<double> changing_capacities; ///< porosity times retardation, if they depend on time anywhere
  };
} // namespace ventcel
