#pragma once

#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/window_iteration.h>

namespace ventcel
{
  /// How a run's settings and ranks use the lanes. Only panels gain from them.
  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator);

  /// What an interface has made in a window, where the two sides' fluxes do not cancel.
  struct InterfaceBalance
  {
    /// The mass up to some times, evenly spread, at which the sides' steps can be compared. The last is the end.
    std::vector<double> masses;
    double energy = 0; ///< see Turnover; zero with equal steps
  };

  /// What the iteration over a window has come to.
  struct WindowOutcome
  {
    Convergence convergence;
    Turnover turnover;          ///< of the run so far
    std::vector<double> doubts; ///< for each interface
    std::vector<InterfaceBalance> balances;
  };

  /// Takes this rank's subdomains through one time window after another, and holds their states.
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

    /// All references must outlive this object.
    WindowSolver(const std::vector<Subdomain> &local_subdomains, std::vector<SubdomainState> first_states,
                 const SubdomainGraph &subdomain_graph, const Timetable &times, const Settings &method,
                 const Columns &all_columns, const Communicator &ranks);

    /// Factors each matrix that differs from the one before.
    void enter_period(unsigned int period, const std::vector<InterfaceConditions> &conditions);

    /// Solves a window of that period, and leaves the states at its beginning.
    WindowOutcome iterate(std::size_t number, const InterfaceProblem::Past &past, bool stops_when_stalled,
                          const Hooks &hooks);

    /// Shows that solution to the hooks, and takes the states to the window's end.
    void accept(const Hooks &hooks);

    /// After accept(), where storage changes the capacities: `final_capacity(subdomain's number, its cell)` is w at
    /// the window's end. The rows of that time then have the masses with that w, and the difference under storage.
    void settle(const std::function<double(unsigned int, unsigned int)> &final_capacity);

    const std::vector<SubdomainState> &states() const { return current_states; }

    /// What the states hold, over all ranks.
    Turnover turnover_of_states() const;

    /// For each of these times in the last window, a row of measurements over all ranks, with sums from its start.
    std::vector<double> rows(const std::vector<double> &times) const;

    /// The least and the largest cell value in the last window, over all ranks.
    std::pair<double, double> extremes() const;

    /// Whether UMFPACK has had to replace the panels in one of this rank's subdomains.
    bool has_fallen_back() const
    {
      return std::any_of(workers.begin(), workers.end(),
                         [](const auto &worker) { return worker->solver.stepper().has_fallen_back(); });
    }

  private:
    double final_norm() const;
    std::vector<InterfaceBalance> balances() const;

    const std::vector<Subdomain> &subdomains;
    const SubdomainGraph &graph;
    const Timetable &timetable;
    const Settings &settings;
    const Columns &columns;
    const Communicator &communicator;
    const TimeScheme scheme;

    std::vector<SubdomainState> current_states;
    std::vector<std::unique_ptr<Worker>> workers;
    std::vector<std::pair<double, std::vector<LinkConditions>>> factored; ///< each worker's step and conditions

    // For the period.
    std::size_t n_interfaces = 0;
    std::optional<Exchange> exchange;
    std::optional<WindowIteration> iteration;

    // For the window.
    Window window;
    std::vector<double> snapshot_times;
    bool needs_replay = false;
    std::optional<InterfaceProblem> problem;
    Exchange::Vector zeta;
    std::vector<double> settlement; ///< what settle() adds to this rank's row
  };
} // namespace ventcel
