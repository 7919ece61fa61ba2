#include <ventcel/measure/budget.h>
#include <ventcel/measure/tally.h>
#include <ventcel/measure/trust.h>

namespace ventcel
{
  namespace
  {
    template <typename List, typename Size>
    std::size_t place_of_largest(const List &items, const Size &size)
    {
      const auto is_less = [&](const auto &a, const auto &b) { return size(a) < size(b); };
      return std::max_element(items.begin(), items.end(), is_less) - items.begin();
    }
  } // namespace

  void Tally::add_iteration(const WindowResult &result, const std::size_t species, const Window &window,
                            const Decomposition &decomposition)
  {
    const bool has_failed = !result.iteration.converged && species == result.worst_species();
    iterations = std::max(iterations, result.iteration.iterations);

    double work = 0;
    for (unsigned int s = 0; s < window.steps.size(); ++s)
      work += double(window.steps[s]) * double(decomposition.cells[s].size());
    cell_steps += work;
    solved_cell_steps += (result.iteration.iterations + 1) * work;

    const auto suspect = [&](const std::size_t interface, const double size) {
      return Suspect{n_windows + 1, decomposition.interfaces[interface].subdomains, size};
    };
    const WindowMeasures &measures = result.species[species];
    const std::vector<InterfaceBalance> &balances = measures.balances;

    if (measures.failure && converged)
      evidence.reaction = measures.failure;
    converged = converged && !has_failed && !measures.failure;
    if (has_failed && evidence.unconverged.window == 0)
      evidence.unconverged = suspect(place_of_largest(measures.misfits, [](const double misfit) { return misfit; }),
                                     result.iteration.needed);

    const double mass_before = evidence.interface_mass;
    for (std::size_t i = 0; i < balances.size(); ++i)
    {
      evidence.interface_energy += balances[i].energy;
      evidence.interface_mass += balances[i].masses.back();
      for (const double mass : balances[i].masses)
        if (std::abs(mass_before + mass) > evidence.defect.size)
          evidence.defect = suspect(i, std::abs(mass_before + mass));
    }
    if (std::abs(evidence.interface_mass) > evidence.defect.size)
      evidence.defect =
        suspect(place_of_largest(balances, [](const InterfaceBalance &b) { return std::abs(b.masses.back()); }),
                std::abs(evidence.interface_mass));

    if (const double growth = evidence.interface_energy / result.state[species].turnover.energy_supply();
        growth > limits_of(Rule::growth).fails_above && evidence.growth.window == 0 && !balances.empty())
      evidence.growth = suspect(place_of_largest(balances, [](const InterfaceBalance &b) { return b.energy; }), growth);
  }

  void Tally::add_measures(const WindowMeasures &measures, const Window &window, const Columns &columns,
                           const RowSink &on_row)
  {
    minimum = std::min(minimum, measures.extremes.low);
    maximum = std::max(maximum, measures.extremes.high);

    if (last_row.empty())
      last_row.resize(columns.size());
    std::vector<double> before = last_row;
    if (columns.has_storage)
    {
      // The window's pore volumes are not those that the run began with, or that the last window left.
      const std::vector<double> first = measures.rows({window.begin});
      before[columns.storage()] +=
        n_windows == 0 ? -first[columns.storage()]
                       : total_budget(columns, first.data()).final - total_budget(columns, before.data()).final;
    }

    // A row for each time of the finest grid, a few thousand at once.
    const TimeGrid finest{window.begin, window.end, *std::max_element(window.steps.begin(), window.steps.end())};
    for (unsigned int n = n_windows == 0 ? 0 : 1; n <= finest.n_steps;)
    {
      std::vector<double> times;
      while (n <= finest.n_steps && times.size() < 4096)
        times.push_back(finest.time(n++));

      const std::vector<double> rows = measures.rows(times);
      for (std::size_t k = 0; k < times.size(); ++k)
      {
        for (unsigned int column = 0; column < before.size(); ++column)
          last_row[column] = rows[k * columns.size() + column] + (columns.adds_up(column) ? before[column] : 0);

        const double mass = total_budget(columns, last_row.data()).final;
        largest_mass = std::max(largest_mass, std::abs(mass));
        least_mass = std::min(least_mass, mass);
        if (times[k] == 0)
          initial_mass = mass;
        on_row(times[k], last_row);
      }
    }

    for (const double time : window.snapshot_times)
    {
      const std::vector<double> row = measures.rows({time});
      point_values.emplace_back(row.begin() + columns.point(0), row.begin() + columns.point(columns.n_points));
    }
    ++n_windows;
  }
} // namespace ventcel
