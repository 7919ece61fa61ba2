#include <ventcel/driver/dry_parts.h>
#include <ventcel/model/chain.h>

namespace ventcel
{
  template <int dim>
  void DryParts<dim>::follow(const std::pair<double, double> &period, const double time,
                             const PeriodSystem<dim> &system, States &states)
  {
    if (plan.problem.flow != FlowModel::modflow || !plan.problem.keeps_dry_parts || !plan.flow_source().may_change())
      return;
    const double end = plan.medium(period)->flow->filling_time;
    if (!stores.empty() && end == flow_end)
      return;

    const std::size_t n = plan.n_species();
    const auto for_each_own_cell = [&](const auto &visit)
    {
      for (std::size_t s = 0; s < system.subdomains.size(); ++s)
        for (unsigned int local = 0; local < system.subdomains[s].mesh.n_cells(); ++local)
          for (std::size_t k = 0; k < n; ++k)
            visit(system.layout.decomposition.cells[system.subdomains[s].number][local] * n + k,
                  system.subdomains[s].mesh, local, states[k][s].unknowns);
    };
    std::vector<double> means(plan.mesh.n_cells() * n);
    for_each_own_cell([&](const std::size_t i, const HybridCells &, const unsigned int local,
                          const std::vector<double> &unknowns) { means[i] = unknowns[local]; });
    plan.communicator.sum(means);

    std::vector<std::shared_ptr<const Medium<dim>>> media;
    for (std::size_t k = 0; k < n; ++k)
      media.push_back(plan.medium(period, k));

    if (stores.empty())
      for (std::size_t i = 0; i < means.size(); ++i)
        stores.push_back({media[i % n]->capacities[i / n], 0, 0, means[i]});
    else
    {
      std::vector<Mixing> mixings(means.size());
      for (unsigned int cell = 0; cell < plan.mesh.n_cells(); ++cell)
        exchange(media, cell, time, &means[cell * n], &mixings[cell * n]);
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
  void DryParts<dim>::exchange(const std::vector<std::shared_ptr<const Medium<dim>>> &media, const unsigned int cell,
                               const double time, const double *c, Mixing *mixings)
  {
    const std::size_t n = media.size();
    Store *own = &stores[cell * n];
    std::vector<double> rates(n), amounts(n), gains(n), untouched(n);
    for (std::size_t k = 0; k < n; ++k)
    {
      rates[k] = media[k]->decay_rates[cell];
      amounts[k] = own[k].amount;
      gains[k] = media[k]->drained_capacity(cell, time) - own[k].wet_capacity;
      untouched[k] = std::max(gains[k] - own[k].capacity, 0.) * own[k].initial_value;
    }
    amounts = decayed(plan.chain, rates, std::move(amounts), time - exchange_time);
    untouched = decayed(plan.chain, rates, std::move(untouched), time);

    for (std::size_t k = 0; k < n; ++k)
    {
      Store &store = own[k];
      const double taken = std::min(gains[k], store.capacity);
      const double amount = taken > 0 ? amounts[k] * (taken / store.capacity) : taken * c[k];
      if (const double capacity = store.wet_capacity + gains[k]; gains[k] > 0)
        mixings[k] = {store.wet_capacity / capacity, (amount + untouched[k]) / capacity};
      store = {media[k]->capacities[cell], store.capacity - taken, amounts[k] - amount, store.initial_value};
    }
  }

  template <int dim>
  std::vector<double> DryParts<dim>::saved() const
  {
    std::vector<double> numbers;
    for (const Store &store : stores)
      numbers.insert(numbers.end(), {store.wet_capacity, store.capacity, store.amount, store.initial_value});
    if (!stores.empty())
      numbers.insert(numbers.end(), {flow_end, exchange_time});
    return numbers;
  }

  template <int dim>
  bool DryParts<dim>::take_up(const std::vector<double> &numbers)
  {
    const std::size_t size = 4 * plan.n_species() * plan.mesh.n_cells();
    if (numbers.size() != size + 2)
      return numbers.empty();
    for (std::size_t i = 0; i < size; i += 4)
      stores.push_back({numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3]});
    flow_end = numbers[size];
    exchange_time = numbers[size + 1];
    return true;
  }

  template class DryParts<2>;
  template class DryParts<3>;
} // namespace ventcel
