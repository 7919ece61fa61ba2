#pragma once

#include <algorithm>

namespace ventcel
{
  /// What a run, or a part of one, has been given. Residuals, defects and growth are judged against it.
  /// "Energy" is the integral of w c^2 / 2, which the equation lets grow only through its data.
  struct Turnover
  {
    double mass = 0;     ///< the initial mass and all that sources and boundaries have passed, without signs
    double supplied = 0; ///< the part of it that sources and boundaries other than fixed ones have brought
    double energy = 0;   ///< the initial energy, and what fixed boundaries have passed
    double largest = 0;  ///< |c|

    Turnover &operator+=(const Turnover &other)
    {
      mass += other.mass;
      supplied += other.supplied;
      energy += other.energy;
      largest = std::max(largest, other.largest);
      return *this;
    }

    void raise_to(const Turnover &least)
    {
      mass = std::max(mass, least.mass);
      energy = std::max(energy, least.energy);
      largest = std::max(largest, least.largest);
    }

    /// The most energy that the data can have brought.
    double energy_supply() const { return energy + supplied * largest; }
  };
} // namespace ventcel
