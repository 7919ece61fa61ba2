#pragma once

#include <ventcel/fem/medium.h>

namespace ventcel
{
  /// Cells through which the water goes round. Both rates are rough.
  struct Eddy
  {
    double frequency = 0; ///< the angle that the solute turns through, per time
    double damping = 0;   ///< the rate at which diffusion evens it out
  };

  template <int dim>
  std::vector<Eddy> find_eddies(const Medium<dim> &medium);

  /// The steps that a time of this length needs, so that a scheme of this order does not even out what turns.
  /// Passes with fewer would all agree on the eddy's mean.
  double steps_to_follow(const Eddy &eddy, double length, unsigned int order);
} // namespace ventcel
