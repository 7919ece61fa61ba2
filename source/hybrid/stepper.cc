#include <ventcel/algebra/simd.h>
#include <ventcel/base/assert.h>
#include <ventcel/base/parallel.h>
#include <ventcel/hybrid/stepper.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    constexpr std::size_t numbers_per_chunk = 32768;

    /// About the size of the factors.
    constexpr std::size_t cached_values_per_element = 128;

    /// x = storage * x + value * factors[load] for a range of slots, or only the first term if `value` is null.
    template <unsigned int width>
    struct FormRightHandSide
    {
      template <unsigned int>
      [[gnu::always_inline]] static void run(const std::size_t begin, const std::size_t end, double *__restrict x,
                                             const double *storage, const double *value, const unsigned int *load,
                                             const std::array<double, max_lanes> *factors)
      {
        if (value == nullptr)
          for (std::size_t i = begin; i < end; ++i)
            for (unsigned int lane = 0; lane < width; ++lane)
              x[i * width + lane] *= storage[i];
        else
          for (std::size_t i = begin; i < end; ++i)
            for (unsigned int lane = 0; lane < width; ++lane)
              x[i * width + lane] = storage[i] * x[i * width + lane] + value[i] * factors[load[i]][lane];
      }
    };

    template <unsigned int width>
    void form_range(const std::size_t begin, const std::size_t end, double *x, const double *storage,
                    const double *value, const unsigned int *load, const std::array<double, max_lanes> *factors)
    {
      simd::dispatch<FormRightHandSide<width>>(simd::best(), begin, end, x, storage, value, load, factors);
    }

    /// Y_i^ = y_n + sum over j < i of (a_ij / gamma) (Y_j - Y_j^), written out in y_n and the Y_j.
    std::vector<std::array<double, TimeScheme::max_stages>> stage_starts(const TimeScheme &scheme)
    {
      std::vector<std::array<double, TimeScheme::max_stages>> starts(scheme.n_stages(), {1.});
      for (unsigned int i = 1; i < scheme.n_stages(); ++i)
        for (unsigned int j = 0; j < i; ++j)
        {
          const double share = scheme.coefficient(i, j) / scheme.gamma();
          starts[i][j + 1] += share;
          for (unsigned int k = 0; k <= j; ++k)
            starts[i][k] -= share * starts[j][k];
        }
      return starts;
    }
  } // namespace

  Stepper::Total::Total(const std::vector<double> &values, const unsigned int n_modes, const ValueRange &data)
    : range(data)
  {
    long double sum = 0;
    for (std::size_t i = 0; i < values.size(); i += n_modes)
    {
      sum += values[i];
      gross += std::abs(values[i]);
    }
    net = sum;
  }

  Stepper::Total Stepper::Total::times(const double factor) const
  {
    Total product;
    product.net = factor * net;
    product.gross = std::abs(factor) * gross;
    product.range = range.times(factor);
    return product;
  }

  Stepper::Stepper(const ElementSystem &system, const std::vector<double> &storage, std::vector<const Load *> all_loads,
                   const LinearSolver solver, const unsigned int n_repeated_steps, TimeScheme time_scheme,
                   const Stores its_stores)
    : scheme(std::move(time_scheme))
    , stores(its_stores)
    , starts(stage_starts(scheme))
    , factorization(factorize(system, solver))
    , loads(std::move(all_loads))
    , caches(loads.size())
    , steady_totals(loads.size())
    , unknown_of_slot(factorization->n_slots() + stores.count, invalid_index)
    , slot_storage(unknown_of_slot.size())
    , factors(loads.size())
    , totals(loads.size())
    , earlier(scheme.n_stages() - 1)
  {
    std::vector<unsigned char> auxiliary = system.auxiliary;
    auxiliary.insert(auxiliary.begin() + stores.first, stores.count, false);
    for (unsigned int unknown = 0; unknown < auxiliary.size(); ++unknown)
      if (!auxiliary[unknown])
      {
        unknown_of_slot[slot(unknown)] = unknown;
        slot_storage[slot(unknown)] = storage[unknown];
      }

    for (unsigned int l = 0; l < loads.size(); ++l)
    {
      const Load &load = *loads[l];
      if (load.has_formula())
      {
        const std::size_t affordable = cached_values_per_element * system.n_elements() * system.n_own /
                                       (16 + (load.evaluate ? load.unknowns.size() : 0));
        caches[l].emplace(load, std::clamp<std::size_t>(affordable / scheme.n_stages(), 1, n_repeated_steps));
      }
      const auto is_taken = [&](const unsigned int unknown)
      { return !steady_value.empty() && steady_value[slot(unknown)] != 0; };
      if (load.evaluate || std::any_of(load.unknowns.begin(), load.unknowns.end(), is_taken))
      {
        listed_loads.push_back(l);
        continue;
      }
      steady_value.resize(slot_storage.size());
      steady_load.resize(slot_storage.size());
      for (std::size_t i = 0; i < load.unknowns.size(); ++i)
      {
        steady_value[slot(load.unknowns[i])] += load.values[i];
        steady_load[slot(load.unknowns[i])] = l;
      }
      steady_totals[l] = Total(load.values, load.n_modes, load.range);
    }
  }

  void Stepper::refactor(const ElementSystem &system, const LinearSolver solver)
  {
    ventcel::refactor(factorization, system, solver);
  }

  void Stepper::expand(const unsigned int lane, std::vector<double> &unknowns) const
  {
    factorization->expand(x.data() + lane, width, unknowns);
    unknowns.insert(unknowns.begin() + stores.first, stores.count, 0.);
    for (unsigned int i = 0; i < stores.count; ++i)
      unknowns[stores.first + i] = lanes(factorization->n_slots() + i)[lane];
  }

  void Stepper::begin(const TimeGrid &steps, const unsigned int n_lanes, const bool use_loads)
  {
    grid = steps;
    width = n_lanes;
    with_loads = use_loads;
    if (x.size() < slot_storage.size() * width)
    {
      x = Buffer(slot_storage.size() * width);
      for (Buffer &vector : earlier)
        vector = Buffer(x.size());
    }
    std::fill_n(x.data(), slot_storage.size() * width, 0.);
  }

  void Stepper::start_lane(const unsigned int lane, const std::vector<double> &unknowns, const std::size_t n)
  {
    const std::size_t n_given = std::min(n, unknowns.size());
    for_each_chunk(unknown_of_slot.size(), numbers_per_chunk / width,
                   [&](const std::size_t first, const std::size_t end)
                   {
                     for (std::size_t i = first; i < end; ++i)
                       lanes(i)[lane] = unknown_of_slot[i] < n_given ? unknowns[unknown_of_slot[i]] : 0;
                   });
  }

  void Stepper::start_stage(const unsigned int number)
  {
    VENTCEL_ASSERT(number == 0 || number == present_stage + 1, "the stages come in order");
    present_stage = number;
    const auto combine = [&](const std::size_t first, const std::size_t end)
    {
      double *values = x.data();
      if (!ends_step())
        std::copy(values + first, values + end, earlier[number].data() + first);
      for (unsigned int k = 0; k < number; ++k)
      {
        const double own = k == 0 ? starts[number][number] : 1, factor = starts[number][k], *other = earlier[k].data();
        for (std::size_t i = first; i < end; ++i)
          values[i] = own * values[i] + factor * other[i];
      }
    };
    if (!earlier.empty())
      for_each_chunk(slot_storage.size() * width, numbers_per_chunk, combine);
  }

  void Stepper::form_right_hand_side(const LaneSteps &steps)
  {
    for (unsigned int l = 0; l < loads.size(); ++l)
      for (unsigned int lane = 0; lane < width; ++lane)
      {
        const unsigned int n = steps[lane];
        factors[l][lane] = !with_loads || n == invalid_index ? 0
                           : caches[l]                       ? caches[l]->at(scheme, grid, n)[present_stage].factor
                                                             : loads[l]->factor.on_step(grid.time(n), grid.time(n + 1));
        totals[l][lane] = steady_totals[l].times(factors[l][lane]);
      }

    const double *values = with_loads && !steady_value.empty() ? steady_value.data() : nullptr;
    const auto form = width == 1 ? form_range<1> : form_range<max_lanes>;
    for_each_chunk(slot_storage.size(), numbers_per_chunk / width,
                   [&](const std::size_t first, const std::size_t end)
                   { form(first, end, x.data(), slot_storage.data(), values, steady_load.data(), factors.data()); });

    for (const unsigned int l : listed_loads)
      add_listed_load(l, steps);
  }

  void Stepper::add_listed_load(const unsigned int load, const LaneSteps &steps)
  {
    const std::vector<unsigned int> &unknowns = loads[load]->unknowns;
    for (unsigned int lane = 0; lane < width; ++lane)
      if (const double factor = factors[load][lane]; factor != 0)
      {
        const StageLoad *cached =
          loads[load]->evaluate ? &caches[load]->at(scheme, grid, steps[lane])[present_stage] : nullptr;
        const std::vector<double> &values = cached ? cached->values : loads[load]->values;
        for (std::size_t i = 0; i < unknowns.size(); ++i)
          lanes(slot(unknowns[i]))[lane] += factor * values[i];
        totals[load][lane] =
          Total(values, loads[load]->n_modes, cached ? cached->range : loads[load]->range).times(factor);
      }
      else
        totals[load][lane].range.include(0);
  }
} // namespace ventcel
