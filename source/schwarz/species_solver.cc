#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/species_solver.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int most_balance_times = 64;

    std::vector<LinkConditions> conditions_of(const Subdomain &subdomain,
                                              const std::vector<InterfaceConditions> &interfaces)
    {
      std::vector<LinkConditions> conditions;
      for (const Link &link : subdomain.links)
      {
        const std::array<Condition, 2> &both = interfaces[link.interface].imposed_by;
        const unsigned int own = subdomain.number < link.neighbour ? 0 : 1;
        conditions.push_back({both[own], both[1 - own]});
      }
      return conditions;
    }

    double held_with_cell(double value, const double mean, const ValueRange &bounds)
    {
      const auto size_of = [](const double end) { return std::isfinite(end) ? std::abs(end) : 0; };
      const double slack = 1e-3 * std::max({size_of(bounds.low), size_of(bounds.high), std::abs(value)});
      if (mean >= bounds.low - slack)
        value = std::max(value, std::min(bounds.low, mean));
      if (mean <= bounds.high + slack)
        value = std::min(value, std::max(bounds.high, mean));
      return value;
    }
  } // namespace

  Turnover turnover_of(const std::vector<Subdomain> &subdomains, const std::vector<SubdomainState> &states,
                       const std::size_t n_subdomains, const Communicator &communicator)
  {
    std::vector<Turnover> parts(n_subdomains);
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      parts[subdomains[s].number] = initial_turnover(subdomains[s], states[s].unknowns);
    return total_turnover({}, parts, communicator);
  }

  SpeciesSolver::SpeciesSolver(const std::vector<Subdomain> &local_subdomains, const SolverContext &shared,
                               const double solubility)
    : subdomains(local_subdomains)
    , workers(subdomains.size())
    , context(shared)
    , ceiling(solubility)
    , factored(subdomains.size())
  {
  }

  void SpeciesSolver::descend_from(const SpeciesSolver &parent, const double yield)
  {
    parents.emplace_back(&parent, yield);
  }

  void SpeciesSolver::enter_period(const std::vector<double> &step_lengths,
                                   const std::vector<unsigned int> &window_steps,
                                   const std::vector<InterfaceConditions> &conditions)
  {
    steps = window_steps;
    n_interfaces = conditions.size();
    const auto prepare = [&](const std::size_t s)
    {
      const unsigned int number = subdomains[s].number;
      if (std::pair wanted(step_lengths[number], conditions_of(subdomains[s], conditions)); wanted != factored[s])
      {
        workers[s].reset();
        workers[s] = std::make_unique<Worker>(subdomains[s], wanted.first, steps[number], wanted.second, context.scheme,
                                              context.linear_solver, context.columns);
        factored[s] = std::move(wanted);
      }
      SubdomainSolver &solver = workers[s]->solver;
      solver.ingrowths.clear();
      for (const auto &[parent, yield] : parents)
        solver.ingrowths.emplace_back(parent->subdomains[s], parent->workers[s]->solver.stepper(), solver.stepper(),
                                      yield);
    };
    for_each_task(subdomains.size(), prepare);
    exchange.emplace(subdomains, context.graph, steps, conditions, context.scheme, context.communicator);
  }

  std::vector<SubdomainState> SpeciesSolver::final_states(const double *zeta) const
  {
    std::vector<SubdomainState> states(subdomains.size());
    for_each_task(subdomains.size(),
                  [&](const std::size_t s)
                  {
                    const Recorder &recorder = workers[s]->recorder;
                    states[s] = {recorder.final_unknowns(), exchange->last_data(s, zeta),
                                 recorder.bounds(workers[s]->solver.stepper().time_grid().end)};
                  });
    return states;
  }

  Turnover SpeciesSolver::turnover(const Turnover &before) const
  {
    std::vector<Turnover> parts(context.graph.size());
    for (const auto &worker : workers)
    {
      Turnover &part = parts[worker->solver.subdomain.number] = worker->audit.turnover();
      part.largest = std::max({part.largest, -worker->recorder.minimum(), worker->recorder.maximum()});
    }
    return total_turnover(before, parts, context.communicator);
  }

  std::vector<InterfaceBalance> SpeciesSolver::balances() const
  {
    // For each interface: the number of times, the energy, and the masses.
    constexpr std::size_t stride = 2 + most_balance_times;
    std::vector<double> sums(n_interfaces * stride);
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      for (unsigned int l = 0; l < subdomains[s].links.size(); ++l)
      {
        // A condition without a time derivative balances wherever both grids have a time, and only there.
        const Link &link = subdomains[s].links[l];
        const unsigned int own = steps[subdomains[s].number], other = steps[link.neighbour];
        const unsigned int n_times =
          factored[s].second[l].imposed.has_time_derivative ? std::min(own, other) : std::gcd(own, other);
        const unsigned int n_kept = std::min(n_times, most_balance_times);

        double *sum = &sums[link.interface * stride];
        sum[0] += n_kept / 2.;
        sum[1] += own == other ? 0 : workers[s]->audit.energy(l);
        for (std::uint64_t k = 0; k < n_kept; ++k)
        {
          const std::uint64_t time = (k + 1) * n_times / n_kept;
          sum[2 + k] += workers[s]->audit.inflow(l, double(time) / n_times);
        }
      }
    context.communicator.sum(sums);

    std::vector<InterfaceBalance> list;
    for (const double *sum = sums.data(); list.size() < n_interfaces; sum += stride)
      list.push_back({{sum + 2, sum + 2 + std::size_t(sum[0])}, sum[1]});
    return list;
  }

  double SpeciesSolver::final_norm() const
  {
    std::vector<double> square = {0.};
    for (std::size_t s = 0; s < subdomains.size(); ++s)
    {
      const std::vector<double> unknowns = workers[s]->recorder.final_unknowns();
      for (unsigned int i = 0, n = subdomains[s].mesh.n_cells(); i < n * subdomains[s].mesh.modes.cell; ++i)
        square[0] += subdomains[s].mesh.cells[i % n].volume * std::pow(unknowns[i], 2);
    }
    context.communicator.sum(square);
    return std::sqrt(square[0]);
  }

  void SpeciesSolver::add_own_rows(const std::vector<double> &times, std::vector<double> &values) const
  {
    for (const auto &worker : workers)
      for (std::size_t k = 0; k < times.size(); ++k)
        worker->recorder.add_row(times[k], &values[k * context.columns.size()]);
  }

  std::vector<double> SpeciesSolver::rows(const std::vector<double> &times) const
  {
    const Columns &columns = context.columns;
    std::vector<double> values(times.size() * columns.size());
    add_own_rows(times, values);

    for (const auto &[parent, yield] : parents)
    {
      std::vector<double> of_parent(values.size());
      parent->add_own_rows(times, of_parent);
      for (std::size_t row = 0; row < values.size(); row += columns.size())
        for (unsigned int material = 0; material < columns.n_materials; ++material)
          values[row + columns.source(material)] += yield * of_parent[row + columns.decay(material)];
    }
    context.communicator.sum(values);

    if (context.point_bounds != PointBounds::none && columns.n_points > 0)
      hold_points_in_bounds(times, values);
    return values;
  }

  void SpeciesSolver::hold_points_in_bounds(const std::vector<double> &times, std::vector<double> &values) const
  {
    const Columns &columns = context.columns;
    std::vector<double> means;
    if (context.point_bounds == PointBounds::with_its_cell)
    {
      means.resize(times.size() * columns.n_points);
      for (const auto &worker : workers)
        for (std::size_t k = 0; k < times.size(); ++k)
          worker->recorder.add_cells_of_points(times[k], &means[k * columns.n_points]);
      context.communicator.sum(means);
    }

    const std::vector<ValueRange> ranges = bounds(times);
    for (std::size_t k = 0; k < times.size(); ++k)
      for (unsigned int point = 0; point < columns.n_points; ++point)
      {
        double &value = values[k * columns.size() + columns.point(point)];
        value =
          means.empty() ? ranges[k].clip(value) : held_with_cell(value, means[k * columns.n_points + point], ranges[k]);
      }
  }

  std::vector<ValueRange> SpeciesSolver::bounds(const std::vector<double> &times) const
  {
    // Until all grids meet again, a coarse step may have passed later data on.
    const unsigned int n_meetings =
      std::accumulate(steps.begin(), steps.end(), 0U, std::gcd<unsigned int, unsigned int>);
    const auto next_meeting = [&](const Worker &worker, const double time)
    {
      TimeGrid grid = worker.solver.stepper().time_grid();
      grid.n_steps = n_meetings;
      return grid.time(std::ceil(grid.position(time)));
    };

    // Each rank has its own places in the sum: the two ends for each time.
    const std::size_t stride = 2 * times.size();
    std::vector<double> ends(stride * context.communicator.size());
    for (std::size_t k = 0; k < times.size(); ++k)
    {
      ValueRange own;
      for (const auto &worker : workers)
        own.include(worker->recorder.bounds(next_meeting(*worker, times[k])));
      ends[stride * context.communicator.rank() + 2 * k] = own.low;
      ends[stride * context.communicator.rank() + 2 * k + 1] = own.high;
    }
    context.communicator.sum(ends);

    std::vector<ValueRange> ranges(times.size());
    for (std::size_t i = 0; i < ends.size(); i += 2)
      ranges[i % stride / 2].include({ends[i], ends[i + 1]});
    for (const auto &[parent, yield] : parents)
    {
      const std::vector<ValueRange> of_parent = parent->bounds(times);
      for (std::size_t k = 0; k < times.size(); ++k)
        ranges[k].include_source(of_parent[k]);
    }
    for (ValueRange &range : ranges)
    {
      if (range.high == HUGE_VAL) // what concentrates a solute does so at either sign
        range.include_source(range);
      if (range.high > ceiling)
        range = {std::min(range.low, ceiling), ceiling};
    }
    return ranges;
  }

  std::optional<ReactionFailure> SpeciesSolver::failure() const
  {
    if (!context.is_nonlinear)
      return {};

    std::vector<double> times_and_cells(2 * std::size_t(context.graph.size()));
    for (const auto &worker : workers)
      if (const auto &own = worker->solver.failure)
      {
        const std::size_t s = worker->solver.subdomain.number;
        times_and_cells[2 * s] = own->time;
        times_and_cells[2 * s + 1] = own->cell;
      }
    context.communicator.sum(times_and_cells);

    std::optional<ReactionFailure> first;
    for (std::size_t s = 0; s < context.graph.size(); ++s)
      if (const double time = times_and_cells[2 * s]; time > 0 && (!first || time < first->time))
        first = {time, unsigned(s), unsigned(times_and_cells[2 * s + 1])};
    return first;
  }

  ValueRange SpeciesSolver::extremes() const
  {
    double least = HUGE_VAL, largest = -HUGE_VAL;
    for (const auto &worker : workers)
    {
      least = std::min(least, worker->recorder.minimum());
      largest = std::max(largest, worker->recorder.maximum());
    }
    least = -context.communicator.maximum(-least);
    return {least, context.communicator.maximum(largest)};
  }
} // namespace ventcel
