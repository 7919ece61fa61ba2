#pragma once

#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/hybrid/stepper.h>

namespace ventcel
{
  /// What a species gains from the decay of its parent in one subdomain: yield |K| w k c, with the parent's w, k and c.
  class Ingrowth
  {
  public:
    /// The parent's stepper must outlive this object.
    Ingrowth(const HybridCells &parent_cells, const Stepper &parent_stepper, const Stepper &daughter, double yield);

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
