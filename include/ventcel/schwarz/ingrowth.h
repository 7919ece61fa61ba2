#pragma once

#include <ventcel/hybrid/stepper.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// What a species gains from the decay of a parent in one subdomain: the yield times all that the parent loses. What
  /// is born in an immobile zone stays in it.
  class Ingrowth
  {
  public:
    /// The parent's stepper must outlive this object.
    Ingrowth(const Subdomain &of_parent, const Stepper &parent_stepper, const Stepper &daughter, double yield);

    /// Adds to the daughter's right-hand side, once the parent has solved the same stage.
    void add_to(Stepper &daughter);

    /// The sum of the magnitudes of what it last added in a lane.
    double gross(const unsigned int lane) const { return gross_totals[lane]; }

  private:
    struct Term
    {
      unsigned int slot;
      unsigned int parent_slot;
      double coefficient;
      bool is_mean;
    };

    template <unsigned int width>
    void add_lanes(Stepper &daughter);

    const Stepper *parent;
    std::vector<Term> terms; ///< by slot
    std::array<double, max_lanes> gross_totals{};
  };
} // namespace ventcel
