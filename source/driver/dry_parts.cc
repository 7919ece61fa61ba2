#include <ventcel/driver/dry_parts.h>
#include <ventcel/model/chain.h>

namespace ventcel
{
  template <int dim>
  void DryParts::follow(const Equations<dim> &equations, const double time, State &state)
  {
    const Site<dim> &site = equations.site;
    if (!site.flow_source().drains() || !site.problem.keeps_dry_parts)
      return;
    const double end = equations.flow().filling_time;
    if (!stores.empty() && end == flow_end)
      return;

    const std::size_t n = site.n_species();
    const std::vector<Subdomain> &subdomains = equations.of_species.front().subdomains;
    const auto for_each_own_cell = [&](const auto &visit)
    {
      for (std::size_t s = 0; s < subdomains.size(); ++s)
        for (unsigned int local = 0; local < subdomains[s].mesh.n_cells(); ++local)
          for (std::size_t k = 0; k < n; ++k)
            visit(equations.layout.decomposition.cells[subdomains[s].number][local] * n + k, subdomains[s].mesh, local,
                  state[k].subdomains[s].unknowns);
    };
    std::vector<double> means(site.mesh.n_cells() * n);
    for_each_own_cell([&](const std::size_t i, const HybridCells &, const unsigned int local,
                          const std::vector<double> &unknowns) { means[i] = unknowns[local]; });
    site.communicator.sum(means);

    if (stores.empty())
      for (std::size_t i = 0; i < means.size(); ++i)
        stores.push_back({equations.of_species[i % n].of_period->capacities[i / n], 0, 0, means[i]});
    else
    {
      std::vector<Mixing> mixings(means.size());
      for (unsigned int cell = 0; cell < site.mesh.n_cells(); ++cell)
        exchange(equations, cell, time, &means[cell * n], &mixings[cell * n]);
      for_each_own_cell(
        [&](const std::size_t i, const HybridCells &cells, const unsigned int local, std::vector<double> &unknowns)
        {
          for (unsigned int mode = 0; mode < cells.modes.cell; ++mode)
            unknowns[cells.unknown(local, mode)] *= mixings[i].kept;
          unknowns[local] += mixings[i].added;
        });
    }
    flow_end = end;
    exchange_time = time;
  }

  template <int dim>
  void DryParts::exchange(const Equations<dim> &equations, const unsigned int cell, const double time, const double *c,
                          Mixing *mixings)
  {
    const std::size_t n = equations.of_species.size();
    const auto medium = [&](const std::size_t k) -> const Medium<dim> & { return *equations.of_species[k].of_period; };
    Store *own = &stores[cell * n];
    std::vector<double> rates(n), amounts(n), gains(n), untouched(n);
    for (std::size_t k = 0; k < n; ++k)
    {
      rates[k] = medium(k).decay_rates[cell];
      amounts[k] = own[k].amount;
      gains[k] = medium(k).drained_capacity(cell, time) - own[k].wet_capacity;
      untouched[k] = std::max(gains[k] - own[k].capacity, 0.) * own[k].initial_value;
    }
    amounts = decayed(equations.site.chain, rates, std::move(amounts), time - exchange_time);
    untouched = decayed(equations.site.chain, rates, std::move(untouched), time);

    for (std::size_t k = 0; k < n; ++k)
    {
      Store &store = own[k];
      const double taken = std::min(gains[k], store.capacity);
      const double amount = taken > 0 ? amounts[k] * (taken / store.capacity) : taken * c[k];
      if (const double capacity = store.wet_capacity + gains[k]; gains[k] > 0)
        mixings[k] = {store.wet_capacity / capacity, (amount + untouched[k]) / capacity};
      store = {medium(k).capacities[cell], store.capacity - taken, amounts[k] - amount, store.initial_value};
    }
  }

  std::vector<double> DryParts::saved() const
  {
    std::vector<double> numbers;
    for (const Store &store : stores)
      numbers.insert(numbers.end(), {store.wet_capacity, store.capacity, store.amount, store.initial_value});
    if (!stores.empty())
      numbers.insert(numbers.end(), {flow_end, exchange_time});
    return numbers;
  }

  bool DryParts::take_up(const std::vector<double> &numbers, const std::size_t n_stores)
  {
    const std::size_t size = 4 * n_stores;
    if (numbers.size() != size + 2)
      return numbers.empty();
    for (std::size_t i = 0; i < size; i += 4)
      stores.push_back({numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3]});
    flow_end = numbers[size];
    exchange_time = numbers[size + 1];
    return true;
  }

  template void DryParts::follow(const Equations<2> &, double, State &);
  template void DryParts::follow(const Equations<3> &, double, State &);
} // namespace ventcel
