#include <ventcel/base/parallel.h>
#include <ventcel/driver/window_solver.h>

namespace ventcel
{
  namespace
  {
    /// A round that is recorded in passing holds all its snapshots until it ends. With more than this, a replay
    /// hands them over one by one.
    constexpr std::size_t most_held_snapshots = 8;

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

  WindowSolver::WindowSolver(const std::vector<Subdomain> &local_subdomains, const SubdomainGraph &subdomain_graph,
                             const Timetable &times, const Settings &method, const Columns &all_columns,
                             const Communicator &ranks)
    : subdomains(local_subdomains)
    , graph(subdomain_graph)
    , timetable(times)
    , settings(method)
    , columns(all_columns)
    , communicator(ranks)
    , workers(subdomains.size())
    , factored(subdomains.size())
  {
  }

  void WindowSolver::enter_period(const unsigned int period, const std::vector<InterfaceConditions> &interfaces)
  {
    const std::vector<unsigned int> steps = timetable.first_window(period).steps;
    for_each_task(subdomains.size(),
                  [&](const std::size_t s)
                  {
                    const unsigned int number = subdomains[s].number;
                    const std::pair wanted(timetable.grid(period, number).step(),
                                           conditions_of(subdomains[s], interfaces));
                    if (wanted == factored[s])
                      return;
                    factored[s] = wanted;
                    workers[s].reset();
                    workers[s] = std::make_unique<Worker>(subdomains[s], wanted.first, steps[number], wanted.second,
                                                          settings.solver.linear_solver, columns);
                  });
    has_interfaces = !interfaces.empty();
    exchange.emplace(subdomains, graph, steps, communicator);
    iteration.emplace(settings.schwarz, graph, steps, iteration_options(settings, communicator));
  }

  Convergence WindowSolver::solve(Window window, std::vector<SubdomainState> &states, const Hooks &hooks)
  {
    // The iteration follows few snapshots or none, and a replay takes them all.
    std::vector<double> snapshot_times = hooks.on_snapshot ? window.snapshot_times : std::vector<double>();
    const bool in_passing = !hooks.on_step && snapshot_times.size() <= most_held_snapshots;
    window.snapshot_times = in_passing ? snapshot_times : std::vector<double>();

    const bool random = settings.schwarz.initial_guess == InitialGuess::random;
    Exchange::Vector zeta = random ? exchange->random_data() : exchange->continued_data(states);
    InterfaceProblem problem(workers, states, window, *exchange);
    Convergence convergence(settings.schwarz.tolerance, settings.schwarz.maximum_iterations, settings.time.windows,
                            hooks.on_iteration);
    const auto on_iterate = [&] { hooks.on_iterate(final_norm()); };
    bool recorded = false;
    if (has_interfaces)
      recorded =
        iteration->solve(problem, zeta, convergence, hooks.on_iterate ? on_iterate : WindowIteration::IterateHook());
    else
      convergence.add(0);

    const bool replay = !recorded || !in_passing;
    const auto after_step = [&](const unsigned int w, const unsigned int step)
    {
      std::vector<double> values;
      workers[w]->recorder.cell_values(values);
      hooks.on_step(subdomains[w].number, workers[w]->solver.stepper().time_grid(), step, values);
    };
    const auto reach = [&](const double time)
    {
      if (replay)
        problem.replay_until(time, zeta, hooks.on_step ? after_step : InterfaceProblem::AfterStep());
    };
    window.snapshot_times = snapshot_times;
    if (replay)
      problem.begin_replay();
    for (std::size_t k = 0; k < snapshot_times.size(); ++k)
    {
      reach(snapshot_times[k]);
      hooks.on_snapshot(snapshot_times[k], [&](const std::size_t s) { return workers[s]->recorder.take_snapshot(k); });
    }
    reach(window.end);

    for (unsigned int s = 0; s < states.size(); ++s)
      states[s] = {workers[s]->recorder.final_unknowns(), exchange->last_data(s, zeta)};
    return convergence;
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
