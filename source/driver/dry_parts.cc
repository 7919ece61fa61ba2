#include <ventcel/driver/dry_parts.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/model/chain.h>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int water_pool = 0, sorbed_pool = 1, first_immobile_pool = 2;

    template <int dim>
    unsigned int n_pools(const Equations<dim> &equations)
    {
      const Columns &columns = equations.site.columns;
      const auto ground_changes = [](const auto &own) { return !own.medium->reactions->changing_capacities.empty(); };
      const bool has_more = columns.n_immobile_zones > 0 || !columns.sorbing_materials.empty() ||
                            std::any_of(equations.of_species.begin(), equations.of_species.end(), ground_changes);
      return has_more ? first_immobile_pool + columns.n_immobile_zones : 1;
    }

    template <int dim>
    double pool_capacity(const Medium<dim> &medium, const unsigned int pool, const unsigned int cell)
    {
      return pool == water_pool ? medium.capacities[cell] : medium.wet_share(cell);
    }

    /// The modes of a pool in a state. They are `stride` apart.
    struct PoolValues
    {
      double *mean;
      std::size_t stride;
      bool is_own = true; ///< if not, the species has no such pool in the cell, and what is born in it goes to c
    };

    /// Calls `visit(pool, cell, values)`.
    template <typename Visit>
    void for_each_pool(const Subdomain &subdomain, std::vector<double> &state, const unsigned int n, const Visit &visit)
    {
      const HybridCells &mesh = subdomain.mesh;
      const Reactions &reactions = subdomain.reactions;
      const auto store = [&](const std::size_t number) { return &state[Reactions::unknown(mesh, number)]; };
      for (unsigned int cell = 0, i = 0; cell < mesh.n_cells(); ++cell)
      {
        visit(water_pool, cell, PoolValues{&state[cell], mesh.n_cells()});
        const bool has_store = i < reactions.nonlinear.size() && reactions.nonlinear[i].cell == cell;
        if (n > sorbed_pool)
          visit(sorbed_pool, cell,
                has_store ? PoolValues{store(reactions.store(i++, NonlinearCell::sorbed)), 1}
                          : PoolValues{&state[cell], 0, false});
      }
      for (std::size_t s = 0; s < reactions.immobile.size(); ++s)
        visit(first_immobile_pool + reactions.immobile[s].zone, reactions.immobile[s].cell, PoolValues{store(s), 1});
    }
  } // namespace

  template <int dim>
  void DryParts::follow(const Equations<dim> &equations, const double time, State &state)
  {
    const Site<dim> &site = equations.site;
    if (!site.flow_source().drains() || !site.problem.keeps_dry_parts)
      return;
    const double end = equations.flow().filling_time;
    if (!stores.empty() && end == flow_end)
      return;

    const std::size_t n = site.n_species(), n_cells = site.mesh.n_cells();
    const auto for_each_own_pool = [&](const auto &visit)
    {
      for (std::size_t k = 0; k < n; ++k)
        for (std::size_t s = 0; s < state[k].subdomains.size(); ++s)
        {
          const Subdomain &subdomain = equations.of_species[k].subdomains[s];
          const std::vector<unsigned int> &cells = equations.layout.decomposition.cells[subdomain.number];
          for_each_pool(subdomain, state[k].subdomains[s].unknowns, n_pools(equations),
                        [&](const unsigned int pool, const unsigned int local, const PoolValues &values)
                        { visit((pool * n_cells + cells[local]) * n + k, values); });
        }
    };
    std::vector<double> means(n_pools(equations) * n_cells * n);
    for_each_own_pool([&](const std::size_t i, const PoolValues &values)
                      { means[i] = values.is_own ? *values.mean : 0; });
    site.communicator.sum(means);
    const auto capacity = [&](const std::size_t i)
    { return pool_capacity(*equations.of_species[i % n].of_period, i / n / n_cells, i / n % n_cells); };

    if (stores.empty())
      for (std::size_t i = 0; i < means.size(); ++i)
        stores.push_back({capacity(i), 0, 0, means[i]});
    else
    {
      follow_ground(equations);
      std::vector<Mixing> mixings(means.size());
      for (std::size_t i = 0; i < means.size(); i += n)
        exchange(equations, i / n / n_cells, i / n % n_cells, time, &means[i], &mixings[i]);
      for_each_own_pool(
        [&](const std::size_t i, const PoolValues &values)
        {
          for (unsigned int mode = 0; mode < equations.space.modes.cell && values.is_own; ++mode)
            values.mean[mode * values.stride] *= mixings[i].kept;
          *values.mean += mixings[i].added * (values.is_own ? 1 : capacity(i) / capacity(i % (n_cells * n)));
        });
    }
    flow_end = end;
    exchange_time = time;
  }

  template <int dim>
  void DryParts::follow_ground(const Equations<dim> &equations)
  {
    const std::size_t n = equations.of_species.size(), n_cells = equations.site.mesh.n_cells();
    for (std::size_t k = 0; k < n; ++k)
    {
      const std::vector<double> &now = equations.of_species[k].medium->reactions->changing_capacities;
      for (std::size_t cell = 0; cell < now.size(); ++cell)
      {
        Store &store = stores[cell * n + k];
        const double ratio =
          now[cell] * stores[(sorbed_pool * n_cells + cell) * n + k].wet_capacity / store.wet_capacity;
        store = {ratio * store.wet_capacity, ratio * store.capacity, store.amount, store.initial_value / ratio};
      }
    }
  }

  template <int dim>
  void DryParts::exchange(const Equations<dim> &equations, const unsigned int pool, const unsigned int cell,
                          const double time, const double *c, Mixing *mixings)
  {
    const std::size_t n = equations.of_species.size();
    const auto medium = [&](const std::size_t k) -> const Medium<dim> & { return *equations.of_species[k].of_period; };
    Store *own = &stores[(std::size_t(pool) * equations.site.mesh.n_cells() + cell) * n];
    std::vector<double> rates(n), amounts(n), gains(n), untouched(n);
    for (std::size_t k = 0; k < n; ++k)
    {
      rates[k] = pool < first_immobile_pool ? medium(k).decay_rates[cell]
                                            : medium(k).reactions->zones[pool - first_immobile_pool].decay_rates[cell];
      amounts[k] = own[k].amount;
      gains[k] =
        (pool == water_pool ? medium(k).drained_capacity(cell, time) : medium(k).wet_share(cell)) - own[k].wet_capacity;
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
      store = {pool_capacity(medium(k), pool, cell), store.capacity - taken, amounts[k] - amount, store.initial_value};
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

  template <int dim>
  bool DryParts::take_up(const std::vector<double> &numbers, const Equations<dim> &equations)
  {
    const std::size_t size = 4 * equations.of_species.size() * equations.site.mesh.n_cells() * n_pools(equations);
    if (numbers.size() != size + 2)
      return numbers.empty();
    for (std::size_t i = 0; i < size; i += 4)
      stores.push_back({numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3]});
    flow_end = numbers[size];
    exchange_time = numbers[size + 1];
    return true;
  }

  template bool DryParts::take_up(const std::vector<double> &, const Equations<2> &);
  template bool DryParts::take_up(const std::vector<double> &, const Equations<3> &);
  template void DryParts::follow(const Equations<2> &, double, State &);
  template void DryParts::follow(const Equations<3> &, double, State &);
} // namespace ventcel
