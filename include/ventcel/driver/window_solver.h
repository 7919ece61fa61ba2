#pragma once

#include <ventcel/model/chain.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/window_iteration.h>

namespace ventcel
{
  /// How a run's settings and ranks use the lanes. Only panels gain from them.
  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator);

  /// What the iteration over a window has come to.
  struct WindowOutcome
  {
    struct OfSpecies
    {
      Turnover turnover;          ///< of the run so far
      std::vector<double> doubts; ///< for each interface
      std::vector<InterfaceBalance> balances;
    };

    /// For each interface, the largest of any species.
    std::vector<double> doubts() const;

    /// The species with the largest doubt.
    std::size_t most_doubtful() const;

    Convergence convergence;
    std::vector<OfSpecies> species;
  };

  /// Takes all species on this rank's subdomains through one time window after another.
  class WindowSolver
  {
  public:
    using UnknownsOf = std::function<std::vector<double>(std::size_t species, std::size_t subdomain)>;

    /// Any may be empty.
    struct Hooks
    {
      Convergence::Report on_iteration;

      /// The L2 norm of the first species at the window's end, for the guess and each iterate.
      std::function<void(double norm)> on_iterate;

      /// For each snapshot time in turn, with the unknowns on each of this rank's subdomains.
      std::function<void(double time, const UnknownsOf &unknowns_of)> on_snapshot;

      /// Called from several threads at once.
      std::function<void(unsigned int species, unsigned int subdomain, const TimeGrid &grid, unsigned int step,
                         const std::vector<double> &c)>
        on_step;
    };

    /// What came before a window, for one species. See InterfaceProblem::Part.
    struct Past
    {
      Turnover turnover;
      bool has_data = true;
    };

    /// `subdomains` and `states` are for each species. All that is referred to must outlive this object.
    WindowSolver(const std::vector<const std::vector<Subdomain> *> &subdomains,
                 std::vector<std::vector<SubdomainState>> states, const std::vector<Descent> &chain,
                 SolverContext shared, const Timetable &times, const Settings &method);
    WindowSolver(const WindowSolver &) = delete;

    /// Factors each matrix that differs from the one before.
    void
    enter_period(unsigned int period,
                 const std::function<const std::vector<InterfaceConditions> &(std::size_t species)> &conditions_of);

    /// Solves a window of that period, and leaves the states at its beginning.
    WindowOutcome iterate(std::size_t number, const std::vector<Past> &pasts, double tolerance, bool stops_when_stalled,
                          const Hooks &hooks);

    /// Shows that solution to the hooks, and takes the states to the window's end. Without interfaces, the steps are
    /// first taken here, and the window's turnover is added to `outcome`.
    void accept(const Hooks &hooks, WindowOutcome &outcome);

    const SpeciesSolver &of(const std::size_t species) const { return *solvers[species]; }
    SpeciesSolver &of(const std::size_t species) { return *solvers[species]; }

  private:
    const SolverContext context;
    const Timetable &timetable;
    const Settings &settings;
    std::vector<std::unique_ptr<SpeciesSolver>> solvers;
    std::vector<unsigned int> order; ///< parents first

    // For the period.
    bool has_interfaces = false;
    std::optional<WindowIteration> iteration;

    // For the window.
    Window window;
    std::vector<double> snapshot_times;
    bool needs_replay = false;
    std::optional<InterfaceProblem> problem;
    InterfaceProblem::Vector zeta;
  };
} // namespace ventcel
