#include <ventcel/base/parallel.h>
#include <ventcel/driver/window_solver.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    /// A round that is recorded in passing holds all its snapshots until it ends. With more than this, a replay
    /// hands them over one by one.
    constexpr std::size_t most_held_snapshots = 8;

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
  } // namespace

  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator)
  {
    const bool lanes_pay = settings.solver.linear_solver == LinearSolver::panels;
    const bool one_lane = settings.study.error_equation || (settings.solver.lanes == 0 && !lanes_pay);
    return {one_lane ? 1 : settings.solver.lanes, communicator.size() > 1};
  }

  WindowSolver::WindowSolver(const std::vector<Subdomain> &local_subdomains, std::vector<SubdomainState> first_states,
                             const SubdomainGraph &subdomain_graph, const Timetable &times, const Settings &method,
                             const Columns &all_columns, const Communicator &ranks)
    : subdomains(local_subdomains)
    , graph(subdomain_graph)
    , timetable(times)
    , settings(method)
    , columns(all_columns)
    , communicator(ranks)
    , scheme(scheme_of(settings.time))
    , current_states(std::move(first_states))
    , workers(subdomains.size())
    , factored(subdomains.size())
  {
  }

  void WindowSolver::enter_period(const unsigned int period, const std::vector<InterfaceConditions> &conditions)
  {
    const std::vector<unsigned int> steps = timetable.first_window(period).steps;
    for_each_task(subdomains.size(),
                  [&](const std::size_t s)
                  {
                    const unsigned int number = subdomains[s].number;
                    const std::pair wanted(timetable.grid(period, number).step(),
                                           conditions_of(subdomains[s], conditions));
                    if (wanted == factored[s])
                      return;
                    factored[s] = wanted;
                    workers[s].reset();
                    workers[s] = std::make_unique<Worker>(subdomains[s], wanted.first, steps[number], wanted.second,
                                                          scheme, settings.solver.linear_solver, columns);
                  });
    n_interfaces = conditions.size();
    exchange.emplace(subdomains, graph, steps, conditions, scheme, communicator);
    iteration.emplace(settings.schwarz, graph, steps, iteration_options(settings, communicator));
  }

  WindowOutcome WindowSolver::iterate(const std::size_t number, const InterfaceProblem::Past &past,
                                      const bool stops_when_stalled, const Hooks &hooks)
  {
    // The iteration follows few snapshots or none, and a replay takes them all.
    window = timetable.window(number);
    snapshot_times = hooks.on_snapshot ? window.snapshot_times : std::vector<double>();
    needs_replay = n_interfaces == 0 || hooks.on_step || snapshot_times.size() > most_held_snapshots;
    window.snapshot_times = needs_replay ? std::vector<double>() : snapshot_times;

    // The data of another period belong to other transmission conditions.
    for (SubdomainState &state : current_states)
      if (timetable.starts_period(number))
        state.interface_data.clear();
    const SchwarzSettings &schwarz = settings.schwarz;
    zeta = schwarz.initial_guess == InitialGuess::random ? exchange->random_data()
                                                         : exchange->continued_data(current_states);
    problem.emplace(workers, current_states, window, *exchange, past, communicator);

    Convergence convergence(
      {schwarz.tolerance, schwarz.maximum_iterations, timetable.windows_in_period(), stops_when_stalled},
      hooks.on_iteration);
    if (n_interfaces == 0)
    {
      convergence.add(RoundNorms());
      return {convergence, past.turnover, {}, {}};
    }
    const auto on_iterate = [&] { hooks.on_iterate(final_norm()); };
    iteration->solve(*problem, zeta, convergence, hooks.on_iterate ? on_iterate : WindowIteration::IterateHook());
    return {convergence, problem->turnover(), problem->doubts(), balances()};
  }

  std::vector<InterfaceBalance> WindowSolver::balances() const
  {
    // For each interface: the number of times, the energy, and the masses.
    constexpr std::size_t stride = 2 + most_balance_times;
    std::vector<double> sums(n_interfaces * stride);
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      for (unsigned int l = 0; l < subdomains[s].links.size(); ++l)
      {
        // A condition without a time derivative balances wherever both grids have a time, and only there.
        const Link &link = subdomains[s].links[l];
        const unsigned int own = window.steps[subdomains[s].number], other = window.steps[link.neighbour];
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
    communicator.sum(sums);

    std::vector<InterfaceBalance> list;
    for (const double *sum = sums.data(); list.size() < n_interfaces; sum += stride)
      list.push_back({{sum + 2, sum + 2 + std::size_t(sum[0])}, sum[1]});
    return list;
  }

  void WindowSolver::accept(const Hooks &hooks)
  {
    const auto after_step = [&](const unsigned int w, const unsigned int step)
    {
      std::vector<double> values;
      workers[w]->recorder.cell_values(values);
      hooks.on_step(subdomains[w].number, workers[w]->solver.stepper().time_grid(), step, values);
    };
    const auto reach = [&](const double time)
    {
      if (needs_replay)
        problem->replay_until(time, zeta, hooks.on_step ? after_step : InterfaceProblem::AfterStep());
    };
    window.snapshot_times = snapshot_times;
    if (needs_replay)
      problem->begin_replay();
    for (std::size_t k = 0; k < snapshot_times.size(); ++k)
    {
      reach(snapshot_times[k]);
      hooks.on_snapshot(snapshot_times[k], [&](const std::size_t s) { return workers[s]->recorder.take_snapshot(k); });
    }
    reach(window.end);

    for (unsigned int s = 0; s < subdomains.size(); ++s)
      current_states[s] = {workers[s]->recorder.final_unknowns(), exchange->last_data(s, zeta)};
  }

  void WindowSolver::settle(const std::function<double(unsigned int, unsigned int)> &final_capacity)
  {
    settlement.assign(columns.size(), 0);
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      for (unsigned int c = 0; c < subdomains[s].mesh.n_cells(); ++c)
      {
        const HybridCells::Cell &cell = subdomains[s].mesh.cells[c];
        const double gain =
          cell.volume * (final_capacity(subdomains[s].number, c) - cell.capacity) * current_states[s].unknowns[c];
        settlement[columns.mass(subdomains[s].materials[c])] += gain;
        settlement[columns.storage()] += gain;
      }
  }

  Turnover WindowSolver::turnover_of_states() const
  {
    std::vector<Turnover> parts(graph.size());
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      parts[subdomains[s].number] = initial_turnover(subdomains[s].mesh, current_states[s].unknowns);
    return total_turnover({}, parts, communicator);
  }

  double WindowSolver::final_norm() const
  {
    std::vector<double> square = {0.};
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      for (unsigned int cell = 0; cell < subdomains[s].mesh.n_cells(); ++cell)
        square[0] += subdomains[s].mesh.cells[cell].volume * std::pow(workers[s]->recorder.final_unknowns()[cell], 2);
    communicator.sum(square);
    return std::sqrt(square[0]);
  }

  std::vector<double> WindowSolver::rows(const std::vector<double> &times) const
  {
    std::vector<double> values(times.size() * columns.size());
    for (const auto &worker : workers)
      for (std::size_t k = 0; k < times.size(); ++k)
        worker->recorder.add_row(times[k], &values[k * columns.size()]);
    for (std::size_t k = 0; k < times.size(); ++k)
      for (std::size_t column = 0; column < settlement.size() && times[k] == window.end; ++column)
        values[k * columns.size() + column] += settlement[column];
    communicator.sum(values);
    return values;
  }

  std::pair<double, double> WindowSolver::extremes() const
  {
    double least = HUGE_VAL, largest = -HUGE_VAL;
    for (const auto &worker : workers)
    {
      least = std::min(least, worker->recorder.minimum());
      largest = std::max(largest, worker->recorder.maximum());
    }
    least = -communicator.maximum(-least);
    return {least, communicator.maximum(largest)};
  }
} // namespace ventcel
