#pragma once

#include <ventcel/driver/data_sample.h>
#include <ventcel/driver/pass_view.h>
#include <ventcel/driver/run.h>

namespace ventcel
{
  /// One pass through all the windows of one layout.
  template <int dim>
  class Pass
  {
  public:
    /// Assembles the first period that is left, and checks its data. It starts after `saved`, if that is not null.
    /// All references must outlive this object.
    Pass(const Plan<dim> &run_plan, const Layout &given_layout, const RunOptions &run_options, Checkpoint *saved);

    /// Gives each species' solution at the end time.
    std::vector<Solution> solve(const Audience<dim> &audience);

    /// Whether more steps could cure all that is wrong with it.
    bool is_sound() const;

    /// For each species, all but the errors and the seconds. Every rank must call it.
    std::vector<Results> results(const std::vector<Solution> &solutions) const;

    double solve_seconds = 0;

  private:
    void enter_period(unsigned int period, ResultFiles<dim> *files);
    void advance(std::size_t window, PassView<dim> &view);

    /// Step by step, after each tenth of the windows.
    void show_progress(std::size_t window) const;

    Checkpoint checkpoint(const Sampler *sampler) const;

    /// After a random guess, a species without data holds nothing but the error of the iteration.
    bool is_only_noise(const std::size_t species) const
    {
      return !data[species].has_data && plan.settings.schwarz.initial_guess == InitialGuess::random;
    }

    /// The parts of the results that all species share.
    Results shared_results() const;

    const Plan<dim> &plan;
    const Layout &given;
    const RunOptions &options;
    TimeMarch<dim> march;

    // For each species.
    std::vector<DataSample> data;
    std::vector<Tally> tallies;
    std::vector<bool> energy_is_accounted; ///< whether the tally's turnover bounds the energy of the states

    std::vector<std::string> warnings = plan.warnings;
    std::vector<double> iterate_errors;
  };
} // namespace ventcel
