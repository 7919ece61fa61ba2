#include <ventcel/hybrid/immobile_zones.h>

namespace ventcel
{
  namespace
  {
    /// A zone without pores passes all on.
    double passed_share(const ImmobileCell &zone, const double step)
    {
      const double own = (1 / step + zone.decay_rate) * zone.capacity;
      return own > 0 ? zone.exchange_rate / (own + zone.exchange_rate) : 1;
    }
  } // namespace

  std::vector<double> ImmobileZones::exchange_loss(const HybridCells &mesh, const Reactions &reactions,
                                                   const double step)
  {
    std::vector<double> losses(reactions.immobile.empty() ? 0 : mesh.n_cells());
    for (const ImmobileCell &zone : reactions.immobile)
      losses[zone.cell] += mesh.cells[zone.cell].volume * zone.wet_share * zone.capacity *
                           (1 / step + zone.decay_rate) * passed_share(zone, step);
    return losses;
  }

  ImmobileZones::ImmobileZones(const HybridCells &mesh, const Reactions &reactions, const double step,
                               const Stepper &stepper)
    : n_modes(mesh.modes.cell)
    , first_store_slot(reactions.immobile.empty() ? 0 : stepper.slot(Reactions::unknown(mesh, 0)))
  {
    for (const ImmobileCell &zone : reactions.immobile)
    {
      const double passed = passed_share(zone, step), volume = mesh.cells[zone.cell].volume * zone.wet_share,
                   resistance = (1 / step + zone.decay_rate) * zone.capacity + zone.exchange_rate;
      factors.push_back({passed, zone.capacity > 0 ? zone.capacity / resistance / volume : 0, zone.capacity * passed});
      for (unsigned int mode = 0; mode < n_modes; ++mode)
        cell_slots.push_back(stepper.slot(mesh.unknown(zone.cell, mode)));
    }
  }

  template <unsigned int width, typename Visit>
  void ImmobileZones::for_each_pair(Stepper &stepper, const Visit &visit) const
  {
    double *const cells = stepper.lanes(0), *store = stepper.lanes(first_store_slot);
    const unsigned int *slot = cell_slots.data();
    for (const Factors zone : factors)
      for (unsigned int mode = 0; mode < n_modes; ++mode, ++slot, store += width)
        for (unsigned int lane = 0; lane < width; ++lane)
          visit(zone, cells[std::size_t(*slot) * width + lane], store[lane]);
  }

  void ImmobileZones::eliminate(Stepper &stepper) const
  {
    const auto pass_on = [](const Factors &zone, double &cell, const double store) { cell += zone.passed * store; };
    stepper.n_lanes() == 1 ? for_each_pair<1>(stepper, pass_on) : for_each_pair<max_lanes>(stepper, pass_on);
  }

  void ImmobileZones::recover(Stepper &stepper) const
  {
    const auto fill = [](const Factors &zone, const double c, double &store)
    { store = zone.kept * store + zone.taken * c; };
    stepper.n_lanes() == 1 ? for_each_pair<1>(stepper, fill) : for_each_pair<max_lanes>(stepper, fill);
  }
} // namespace ventcel
