#include <ventcel/base/assert.h>
#include <ventcel/schwarz/ingrowth.h>

#include <algorithm>

namespace ventcel
{
  Ingrowth::Ingrowth(const Subdomain &of_parent, const Stepper &parent_stepper, const Stepper &daughter,
                     const double yield)
    : parent(&parent_stepper)
  {
    const HybridCells &parent_cells = of_parent.mesh;
    for (unsigned int c = 0; c < parent_cells.n_cells(); ++c)
      if (const HybridCells::Cell &cell = parent_cells.cells[c]; cell.decay_rate != 0)
        for (unsigned int mode = 0; mode < parent_cells.modes.cell; ++mode)
        {
          const unsigned int unknown = parent_cells.unknown(c, mode);
          terms.push_back({daughter.slot(unknown), parent->slot(unknown),
                           yield * cell.volume * cell.capacity * cell.decay_rate, mode == 0});
        }

    const std::vector<Store> stores = of_parent.reactions.stores(parent_cells);
    for (std::size_t s = 0; s < stores.size(); ++s)
      for (unsigned int mode = 0; mode < parent_cells.modes.cell && stores[s].decay != 0; ++mode)
      {
        const unsigned int from = Reactions::unknown(parent_cells, s) + mode,
                           to = s < of_parent.reactions.immobile.size() ? from
                                                                        : parent_cells.unknown(stores[s].cell, mode);
        terms.push_back({daughter.slot(to), parent->slot(from), yield * stores[s].decay, mode == 0});
      }
    std::stable_sort(terms.begin(), terms.end(), [](const Term &a, const Term &b) { return a.slot < b.slot; });
  }

  template <unsigned int width>
  void Ingrowth::add_lanes(Stepper &daughter)
  {
    double *__restrict x = daughter.lanes(0);
    const double *__restrict from = parent->lanes(0);
    std::array<double, max_lanes> sums{};
    for (const Term &term : terms)
      for (std::size_t lane = 0; lane < width; ++lane)
      {
        const double gain = term.coefficient * from[std::size_t(term.parent_slot) * width + lane];
        x[std::size_t(term.slot) * width + lane] += gain;
        sums[lane] += term.is_mean ? std::abs(gain) : 0;
      }
    gross_totals = sums;
  }

  void Ingrowth::add_to(Stepper &daughter)
  {
    VENTCEL_ASSERT(daughter.n_lanes() == parent->n_lanes() && daughter.stage() == parent->stage(),
                   "a daughter follows its parent stage by stage");
    if (daughter.n_lanes() == 1)
      add_lanes<1>(daughter);
    else
      add_lanes<max_lanes>(daughter);
  }
} // namespace ventcel
