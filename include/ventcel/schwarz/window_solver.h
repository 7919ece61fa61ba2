#pragma once

#include <ventcel/schwarz/step_iteration.h>
#include <ventcel/schwarz/window_iteration.h>

namespace ventcel
{
  /// A species at one time.
  struct Instant
  {
    std::vector<std::vector<double>> unknowns; ///< on each of this rank's subdomains
    std::vector<double> row;                   ///< of measurements
    ValueRange bounds;                         ///< that the data have set since t = 0
  };

  /// Who looks at the solve of a window. Any may be empty.
  struct WindowHooks
  {
    Convergence::Report on_iteration;

    /// The L2 norm of the first species at the window's end, for the guess and each iterate.
    std::function<void(double norm)> on_iterate;

    /// For each of Window::snapshot_times in turn, with all species.
    std::function<void(double time, const std::vector<Instant> &species)> on_snapshot;

    /// Called from several threads at once.
    std::function<void(unsigned int species, unsigned int subdomain, const TimeGrid &grid, unsigned int step,
                       const std::vector<double> &c)>
      on_step;
  };

  /// What a window has shown of one species.
  struct WindowMeasures
  {
    /// A row of measurements for each of these times, with sums from the window's start. A window may have millions, so
    /// they are made on demand, by all ranks together, until the solver takes another window.
    std::function<std::vector<double>(const std::vector<double> &times)> rows;

    ValueRange extremes; ///< of the cells' values
    ValueRange bounds;   ///< that the data have set since t = 0

    // For each interface.
    std::vector<double> misfits;
    std::vector<InterfaceBalance> balances;

    std::optional<ReactionFailure> failure{};
  };

  struct WindowResult
  {
    State state;
    IterationOutcome iteration;
    std::vector<WindowMeasures> species;

    /// The species with the largest misfit.
    std::size_t worst_species() const;
  };

  /// Solves the windows of all species on one set of subdomains. All ranks call it together.
  class WindowSolver
  {
  public:
    struct Solute
    {
      const std::vector<Subdomain> *subdomains = nullptr;     ///< of this rank; they must outlive the solver
      std::vector<std::pair<unsigned int, double>> parents{}; ///< with their yields
      double solubility = HUGE_VAL;                           ///< the most that c can be anywhere, at any time
    };

    /// What the windows of a period share.
    struct Period
    {
      std::vector<double> step_lengths;                         ///< for every subdomain
      std::vector<unsigned int> steps;                          ///< likewise, in one window
      std::vector<std::vector<InterfaceConditions>> conditions; ///< for each species and interface
      StoppingRule rule;
      bool is_stepwise = false;
    };

    /// `parents_first` orders the species. The settings must outlive this object.
    WindowSolver(const std::vector<Solute> &solutes, std::vector<unsigned int> parents_first, SolverContext shared,
                 const SchwarzSettings &schwarz, const WindowIteration::Options &long_windows);

    WindowSolver(const WindowSolver &) = delete;

    /// Factors each matrix that differs from the one before.
    void enter_period(const Period &period);

    /// It keeps nothing but what it has learnt, which saves the next window rounds.
    WindowResult solve(Window window, const State &state, const WindowHooks &hooks = {});

    /// On the root. Empty unless the period is stepwise.
    Learnt learnt() const { return step_by_step ? step_by_step->learnt() : Learnt(); }

    /// Returns false if that does not fit the period.
    bool recall(const Learnt &saved) { return saved.units.empty() || (step_by_step && step_by_step->recall(saved)); }

    /// Whether UMFPACK has had to replace the panels in a subdomain.
    bool has_fallen_back() const;

  private:
    IterationOutcome iterate(InterfaceProblem &problem, std::vector<double> &zeta, const WindowHooks &hooks);

    /// The recorders have followed the last round, unless it `needs_replay`.
    void show(InterfaceProblem &problem, const std::vector<double> &zeta, const Window &window, bool needs_replay,
              const WindowHooks &hooks);

    const SolverContext context;
    const SchwarzSettings &settings;
    const WindowIteration::Options options;
    const std::vector<unsigned int> order;
    std::vector<std::unique_ptr<SpeciesSolver>> species;

    // A period with interfaces has one of the two iterations.
    StoppingRule rule;
    std::optional<StepIteration> step_by_step;
    std::optional<WindowIteration> waveform;
  };
} // namespace ventcel
