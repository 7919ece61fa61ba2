#pragma once

#include <ventcel/driver/joining.h>
#include <ventcel/driver/window_solver.h>
#include <ventcel/fem/solution.h>
#include <ventcel/output/checkpoint.h>

namespace ventcel
{
  /// Holds the equations and the states of a run as it goes from window to window. It assembles again where a period
  /// brings another flow, in each window while storage changes the pore volumes, and where subdomains are joined.
  template <int dim>
  class TimeMarch
  {
  public:
    /// Starts at t = 0, or after the windows of a checkpoint, whose states it takes. Throws InputError if they do not
    /// fit. The plan and the layout must outlive this object.
    TimeMarch(const Plan<dim> &run_plan, const Layout &given_layout, Checkpoint *saved);

    /// Chooses the conditions of a period, and factors its matrices.
    void enter_period(unsigned int number);

    /// Iterates on a window of that period, joining subdomains where that stalls, and then goes to its end.
    WindowOutcome advance(std::size_t window, const std::vector<WindowSolver::Past> &pasts,
                          const WindowSolver::Hooks &hooks, const std::function<void(const std::string &)> &note);

    /// The given one, or that with the joined subdomains.
    const Layout &layout() const { return joined ? *joined : given; }

    /// For each subdomain that is solved, the given ones that it holds.
    std::vector<std::vector<unsigned int>> members() const;

    const PeriodSystem<dim> &system(const std::size_t species) const { return *equations[species]; }
    const Coupling &coupling(const std::size_t species) const { return conditions[species]; }
    const SpeciesSolver &solver(const std::size_t species) const { return windows->of(species); }

    /// A species on the whole mesh at a time in the last window, from its unknowns on this rank's subdomains, or else
    /// from
    /// its states.
    Solution gather(std::size_t species, double time, const WindowSolver::UnknownsOf &unknowns_of = {},
                    bool with_multipliers = false) const;

    /// Of the last window, over all its layouts.
    unsigned int iterations() const { return n_iterations; }

  private:
    /// Frees the equations before it makes the new ones, so that the two never take memory together.
    void assemble();

    bool is_out_of_date() const;
    void reassemble();
    void take_up(Checkpoint &saved);

    /// `states_of(species)` are this rank's.
    void start_from(const std::function<std::vector<SubdomainState>(std::size_t)> &states_of);
    void change_layout(std::optional<Layout> other);
    void factor();
    void settle_storage(bool at_end);

    const Plan<dim> &plan;
    const Layout &given;
    unsigned int period = 0;
    std::size_t next_window = 0; ///< or the one that is being solved
    std::size_t assembled_window = 0;
    std::optional<Layout> joined;
    bool may_join;
    unsigned int n_iterations = 0;

    // For each species.
    std::vector<std::unique_ptr<PeriodSystem<dim>>> equations;
    std::vector<Coupling> conditions;

    std::optional<WindowSolver> windows;
  };
} // namespace ventcel
