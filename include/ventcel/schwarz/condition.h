#pragma once

#include <array>
#include <vector>

namespace ventcel
{
  /// The condition that one side of an interface imposes. See VentcelOperator.
  struct Condition
  {
    std::vector<double> alpha; ///< for each face
    std::vector<double> beta;
    bool has_time_derivative = true;

    /// Then the flow along the interface is limited, and alpha raised where it converges, so that P stays positive.
    bool is_fitted = false;

    bool operator==(const Condition &other) const
    {
      return alpha == other.alpha && beta == other.beta && has_time_derivative == other.has_time_derivative &&
             is_fitted == other.is_fitted;
    }
  };

  /// Both directions of an interface.
  struct InterfaceConditions
  {
    std::array<Condition, 2> imposed_by; ///< the subdomain with the lower number first

    /// For each face, the interface data that stand for a concentration of one [length / time].
    std::vector<double> impedances;
  };
} // namespace ventcel
