#pragma once

#include <ventcel/driver/joining.h>
#include <ventcel/driver/window_solver.h>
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
    WindowOutcome advance(std::size_t window, const InterfaceProblem::Past &past, const WindowSolver::Hooks &hooks,
                          const std::function<void(const std::string &)> &note);

    /// The given one, or that with the joined subdomains.
    const Layout &layout() const { return joined ? *joined : given; }

    const PeriodSystem<dim> &system() const { return *equations; }
    const Coupling &coupling() const { return *conditions; }
    const WindowSolver &solver() const { return *windows; }

    /// Of the last window, over all its layouts.
    unsigned int iterations() const { return n_iterations; }

  private:
    /// Frees the equations before it makes the new ones, so that the two never take memory together.
    void assemble();

    bool is_out_of_date() const;
    void reassemble();
    void start_from(std::vector<SubdomainState> states);
    void change_layout(std::optional<Layout> other);
    void factor();

    const Plan<dim> &plan;
    const Layout &given;
    unsigned int period = 0;
    std::size_t next_window = 0; ///< or the one that is being solved
    std::size_t assembled_window = 0;
    std::optional<Layout> joined;
    bool may_join;
    unsigned int n_iterations = 0;

    std::optional<PeriodSystem<dim>> equations;
    std::optional<Coupling> conditions;
    std::optional<WindowSolver> windows;
  };
} // namespace ventcel
