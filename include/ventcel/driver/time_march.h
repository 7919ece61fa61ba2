#pragma once

#include <ventcel/driver/dry_parts.h>
#include <ventcel/driver/period_system.h>
#include <ventcel/driver/window_outcome.h>
#include <ventcel/fem/solution.h>
#include <ventcel/output/checkpoint.h>
#include <ventcel/schwarz/step_iteration.h>
#include <ventcel/schwarz/window_iteration.h>

namespace ventcel
{
  /// How a run's settings and ranks use the lanes. Only panels gain from them.
  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator);

  using UnknownsOf = std::function<std::vector<double>(std::size_t species, std::size_t subdomain)>;

  /// Who looks at the solve of a window. Any may be empty.
  struct WindowHooks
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

  /// Takes all species on this rank's subdomains through one window after another. It assembles again where a period
  /// brings another flow, and where storage changes the pore volumes.
  template <int dim>
  class TimeMarch
  {
  public:
    /// Starts at t = 0, or after the windows of a checkpoint, whose states it takes. Throws InputError if they do not
    /// fit. The plan and the layout must outlive this object.
    TimeMarch(const Plan<dim> &run_plan, const Layout &run_layout, Checkpoint *saved);

    TimeMarch(const TimeMarch &) = delete;

    /// Chooses the conditions of a period, and factors its matrices.
    void enter_period(unsigned int number);

    /// Solves the next window of that period, shows it to the hooks, and takes the states to its end.
    WindowOutcome solve(std::size_t number, const std::vector<Past> &pasts, const WindowHooks &hooks);

    const PeriodSystem<dim> &system(const std::size_t species) const { return *equations[species]; }
    const Coupling &coupling(const std::size_t species) const { return conditions[species]; }
    const SpeciesSolver &solver(const std::size_t species) const { return *solvers[species]; }

    /// A species on the whole mesh at a time in the last window, from its unknowns on this rank's subdomains, or else
    /// from its states.
    Solution gather(std::size_t species, double time, const UnknownsOf &unknowns_of = {},
                    bool with_multipliers = false) const;

    /// What the next window can use of those before. All ranks call it together.
    Learnt learnt() const;

    std::vector<double> saved_dry_parts() const { return dry_parts.saved(); }

  private:
    /// Frees the equations before it makes the new ones, so that the two never take memory together.
    /// `states_of(species)` are this rank's, and are asked for once the equations stand.
    void assemble(const std::function<std::vector<SubdomainState>(std::size_t)> &states_of);
    bool is_out_of_date() const;
    void factor();
    void require_of_checkpoint(bool fits) const;

    IterationOutcome iterate(InterfaceProblem &problem, std::vector<double> &zeta, const WindowHooks &hooks);

    /// The recorders have followed the last round, unless it `needs_replay`.
    void show(InterfaceProblem &problem, const std::vector<double> &zeta, const Window &window, bool needs_replay,
              const WindowHooks &hooks);

    /// At an end of a Timetable::storage_window().
    void settle_storage(bool at_end);

    const Plan<dim> &plan;
    const Layout &layout;
    const SolverContext context;
    const std::vector<unsigned int> order; ///< of the species: parents first
    DryParts<dim> dry_parts{plan};
    unsigned int period = 0;
    std::size_t next_window = 0; ///< or the one that is being solved
    double assembled_from = 0;   ///< the beginning of the storage window that the equations are for
    Learnt recalled;             ///< from a checkpoint, until its period is entered

    // For each species.
    std::vector<std::unique_ptr<PeriodSystem<dim>>> equations;
    std::vector<Coupling> conditions;
    std::vector<std::unique_ptr<SpeciesSolver>> solvers;

    // A period with interfaces has one of these.
    std::optional<StepIteration> step_by_step;
    std::optional<WindowIteration> waveform;
  };
} // namespace ventcel
