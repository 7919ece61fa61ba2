#pragma once

#include <ventcel/driver/checkpoints.h>
#include <ventcel/driver/data_sample.h>
#include <ventcel/driver/result_files.h>
#include <ventcel/driver/run.h>
#include <ventcel/driver/sampler.h>
#include <ventcel/driver/time_march.h>

#include <mutex>

namespace ventcel
{
  /// One pass through all the windows of one layout. It orders the steps, and shows each result to the observer and
  /// the files.
  template <int dim>
  class Pass
  {
  public:
    /// Assembles the first period that is left, and checks its data. It starts after `saved`, if that is not null.
    /// All references must outlive this object.
    Pass(const Plan<dim> &run_plan, const Layout &given_layout, const RunOptions &run_options, Checkpoint *saved);

    /// Gives the solution at the end time. With `to_folder`, the root writes to `its_files` as it goes.
    /// A search for steps gives a sampler.
    Solution solve(bool to_folder = false, ResultFiles<dim> *its_files = nullptr, Sampler *its_sampler = nullptr);

    /// Whether more steps could cure all that is wrong with it.
    bool is_sound() const
    {
      return tally.converged && tally.evidence.growth.window == 0 && std::isfinite(tally.largest_mass);
    }

    /// All but the errors, once it is solved.
    Results results(const Solution &solution) const;

  private:
    void enter_period(unsigned int period);
    void warn_once(const std::string &warning, const std::string &addition);
    void advance(const WindowSolver::Hooks &hooks);
    void sample_window_end(double time);
    Checkpoint checkpoint() const;

    WindowSolver::Hooks make_hooks();
    void show_snapshot(double time, Solution solution);
    void show_step(unsigned int subdomain, const TimeGrid &grid, unsigned int step, const std::vector<double> &values);
    Solution gather(const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                    bool with_multipliers = false) const;

    /// For each subdomain that is solved, the given ones that it holds.
    std::vector<std::vector<unsigned int>> members() const;

    const Plan<dim> &plan;
    const Layout &given;
    const RunOptions &options;
    TimeMarch<dim> march;
    DataSample data;

    bool has_folder = false;
    ResultFiles<dim> *files = nullptr;
    Sampler *sampler = nullptr;
    Tally tally;
    std::vector<std::string> warnings = plan.warnings;
    std::vector<double> iterate_errors;
    double solve_seconds = 0;
    std::mutex observer_mutex;
  };
} // namespace ventcel
