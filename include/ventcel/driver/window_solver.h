#pragma once

#include <ventcel/model/results.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/window_iteration.h>

namespace ventcel
{
  /// How a run's settings and ranks use the lanes. Only panels gain from them.
  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator);

  /// Takes this rank's subdomains through one time window after another.
  class WindowSolver
  {
  public:
    /// Any may be empty.
    struct Hooks
    {
      Convergence::Report on_iteration;

      /// The L2 norm of c at the window's end, for the guess and each iterate.
      std::function<void(double norm)> on_iterate;

      /// For each snapshot time in turn, with the unknowns of each of this rank's subdomains.
      std::function<void(double time, const std::function<std::vector<double>(std::size_t)> &unknowns_of)> on_snapshot;

      /// Called from several threads at once.
      std::function<void(unsigned int subdomain, const TimeGrid &grid, unsigned int step, const std::vector<double> &c)>
        on_step;
    };

    /// All arguments must outlive this object.
    WindowSolver(const std::vector<Subdomain> &local_subdomains, const SubdomainGraph &subdomain_graph,
                 const Timetable &times, const Settings &method, const Columns &all_columns, const Communicator &ranks);

    /// Factors each matrix that differs from the one before.
    void enter_period(unsigned int period, const std::vector<InterfaceConditions> &interfaces);

    /// Takes the states to the end of a window of that period.
    Convergence solve(Window window, std::vector<SubdomainState> &states, const Hooks &hooks);

    /// For each of these times in the last window, a row of measurements over all ranks, with sums from its start.
    std::vector<double> rows(const std::vector<double> &times) const;

    /// The least and the largest cell value in the last window, over all ranks.
    std::pair<double, double> extremes() const;

  private:
    double final_norm() const;

    const std::vector<Subdomain> &subdomains;
    const SubdomainGraph &graph;
    const Timetable &timetable;
    const Settings &settings;
    const Columns &columns;
    const Communicator &communicator;

    std::vector<std::unique_ptr<Worker>> workers;
    std::vector<std::pair<double, std::vector<LinkConditions>>> factored; ///< each worker's step and conditions
    bool has_interfaces = false;
    std::optional<Exchange> exchange;
    std::optional<WindowIteration> iteration;
  };
} // namespace ventcel
