#include <ventcel/hybrid/amounts.h>
#include <ventcel/hybrid/reactions.h>

#include <utility>

namespace ventcel
{
  std::vector<Store> Reactions::stores(const HybridCells &mesh) const
  {
    std::vector<Store> list;
    list.reserve(n_stores());
    for (const ImmobileCell &zone : immobile)
    {
      const double wet = zone.wet_share * mesh.cells[zone.cell].volume;
      list.push_back({zone.cell, wet, zone.decay_rate * wet});
    }
    for (const NonlinearCell &cell : nonlinear)
    {
      const double volume = mesh.cells[cell.cell].volume, wet = cell.wet_share * volume;
      list.push_back({cell.cell, wet, cell.decay_rate * wet});
      list.push_back({cell.cell, volume, cell.decay_rate * volume});
      list.push_back({cell.cell, 0, cell.zero_order_rate > 0 ? volume : 0});
    }
    return list;
  }

  std::size_t Reactions::state_size(const HybridCells &mesh) const
  {
    return n_unknowns(mesh) + nonlinear.size() * Amounts::memory_per_cell(mesh.modes.cell) + ground_capacities.size();
  }

  void Reactions::complete_state(const HybridCells &mesh, std::vector<double> &state) const
  {
    state.resize(state_size(mesh) - ground_capacities.size());
    state.insert(state.end(), ground_capacities.begin(), ground_capacities.end());

    std::vector<double> c(mesh.modes.cell);
    for (std::size_t i = 0; i < nonlinear.size(); ++i)
      if (const auto &isotherm = nonlinear[i].isotherm)
      {
        for (unsigned int mode = 0; mode < c.size(); ++mode)
          c[mode] = state[mesh.unknown(nonlinear[i].cell, mode)];
        // Above the limit, the total is w c, or at least what the cell holds at the limit.
        const auto &cell = mesh.cells[nonlinear[i].cell];
        const double limit = nonlinear[i].limit, w = cell.capacity / nonlinear[i].wet_share;
        const auto sorbed = [&](const double value)
        { return value <= limit ? (*isotherm)(value) : std::max((*isotherm)(limit)-w * (value - limit), 0.); };
        apply_at_two_points([&](const double value) { return std::copysign(sorbed(std::abs(value)), value); }, c.data(),
                            c.size(), &state[unknown(mesh, store(i, NonlinearCell::sorbed))]);
      }
  }

  void Reactions::take_up(const HybridCells &mesh, std::vector<double> &state) const
  {
    // The supplies of the held cells come last among the cells' unknowns.
    const std::vector<double> own(state.end() - std::ptrdiff_t(state_size(mesh) - mesh.n_unknowns()), state.end());
    state.resize(state.size() - own.size());
    state.resize(mesh.n_unknowns());
    state.insert(state.end(), own.begin(), own.end());

    const std::size_t first = state.size() - ground_capacities.size();
    for (unsigned int cell = 0; cell < ground_capacities.size(); ++cell)
    {
      const double factor = std::exchange(state[first + cell], ground_capacities[cell]) / ground_capacities[cell];
      for (unsigned int mode = 0; mode < mesh.modes.cell; ++mode)
        state[mesh.unknown(cell, mode)] *= factor;
    }
  }
} // namespace ventcel
