#pragma once

#include <ventcel/driver/progress.h>
#include <ventcel/driver/run_options.h>
#include <ventcel/driver/sampler.h>
#include <ventcel/output/result_files.h>

#include <mutex>

namespace ventcel
{
  /// Those who look at a pass as it goes: the output folder, a program's observer, a search, and the user. All ranks
  /// call it together.
  template <int dim>
  class Audience
  {
  public:
    /// The references must outlive this object. The pointers may be null.
    Audience(const RunOptions &run_options, Observer its_observer = {}, ResultFiles<dim> *result_files = nullptr,
             Sampler *for_search = nullptr)
      : options(run_options)
      , observer(std::move(its_observer))
      , files(result_files)
      , sampler(for_search)
    {
    }

    /// Once the input has proved good, so that bad input leaves an unfinished run as it was.
    void begin();

    /// Also adds the period's interfaces to the tallies.
    void show_period(const Equations<dim> &equations, unsigned int period, const std::vector<Coupling> &couplings,
                     std::vector<Tally> &tallies);

    /// For the solve of a window. What they mend goes into the tallies.
    WindowHooks hooks(const Equations<dim> &equations, std::size_t window, const std::vector<Coupling> &couplings,
                      std::vector<Tally> &tallies);

    RowSink rows_of(std::size_t species);

    void show_window(const Equations<dim> &equations, std::size_t window, const Progress &progress,
                     const std::vector<WindowMeasures> &measures);

    bool wants_checkpoint() { return files != nullptr && !options.identity.empty() && files->is_time_to_save(); }
    void save(Checkpoint checkpoint);

    /// With StudySettings::error_equation: Results::iterate_errors.
    std::vector<double> iterate_errors;

  private:
    void show_snapshot(const Equations<dim> &equations, double time, const std::vector<Instant> &instants,
                       const std::vector<Coupling> &couplings, std::vector<Tally> &tallies);

    const RunOptions &options;
    const Observer observer;
    ResultFiles<dim> *files;
    Sampler *sampler;
    std::mutex observer_mutex;
  };
} // namespace ventcel
