#include <ventcel/driver/storage.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    void settle(const Equations<dim> &equations, const bool at_end, const double time, const State &state,
                std::vector<WindowMeasures> &measures)
    {
      const Columns &columns = equations.site.columns;
      for (std::size_t k = 0; k < state.size(); ++k)
      {
        const std::vector<double> &capacities = equations.of_species[k].medium->end_capacities[at_end];
        const std::vector<Subdomain> &subdomains = equations.of_species[k].subdomains;
        std::vector<double> gains(columns.size());
        for (std::size_t s = 0; s < subdomains.size(); ++s)
          for (unsigned int c = 0; c < subdomains[s].mesh.n_cells(); ++c)
          {
            const HybridCells::Cell &cell = subdomains[s].mesh.cells[c];
            const double capacity = capacities[equations.layout.decomposition.cells[subdomains[s].number][c]];
            const double gain = cell.volume * (capacity - cell.capacity) * state[k].subdomains[s].unknowns[c];
            gains[columns.mass(subdomains[s].materials[c])] += gain;
            gains[columns.storage()] += gain;
          }
        equations.site.communicator.sum(gains);

        measures[k].rows = [unsettled = std::move(measures[k].rows), time, gains](const std::vector<double> &times)
        {
          std::vector<double> rows = unsettled(times);
          for (std::size_t i = 0; i < rows.size(); ++i)
            if (times[i / gains.size()] == time)
              rows[i] += gains[i % gains.size()];
          return rows;
        };
      }
    }
  } // namespace

  template <int dim>
  void settle_storage(const Equations<dim> &equations, const std::size_t window, const State &before,
                      WindowResult &result)
  {
    if (!equations.flow().has_storage())
      return;

    const Timetable &timetable = equations.layout.timetable;
    if (window == 0)
      settle(equations, false, 0, before, result.species);
    if (const double end = timetable.window(window).end; end == timetable.storage_window(window).end)
      settle(equations, true, end, result.state, result.species);
  }

  template void settle_storage(const Equations<2> &, std::size_t, const State &, WindowResult &);
  template void settle_storage(const Equations<3> &, std::size_t, const State &, WindowResult &);
} // namespace ventcel
