#pragma once

#include <ventcel/driver/observer.h>
#include <ventcel/driver/result_files.h>
#include <ventcel/driver/sampler.h>
#include <ventcel/driver/time_march.h>

#include <mutex>

namespace ventcel
{
  /// Who looks at a pass.
  template <int dim>
  struct Audience
  {
    Observer observer{};
    bool has_folder = false;
    ResultFiles<dim> *files = nullptr; ///< on the root, if there is a folder
    Sampler *sampler = nullptr;        ///< in a search for steps

    /// Like Observer::on_iteration, but only for long windows.
    decltype(Observer::on_iteration) on_long_iteration{};
  };

  /// Shows a pass to its audience as it goes. All ranks call it together.
  template <int dim>
  class PassView
  {
  public:
    /// All references must outlive this object.
    PassView(const Plan<dim> &run_plan, const Layout &given_layout, const TimeMarch<dim> &running,
             const Audience<dim> &onlookers, std::vector<Tally> &of_species);

    /// For the solver of a window, counted from 0.
    WindowHooks hooks(std::size_t window);

    void show_row(std::size_t species, double time, const std::vector<double> &row) const;
    void show_window_end(std::size_t window) const;

  private:
    void show_snapshot(double time, const UnknownsOf &unknowns_of) const;
    void show_step(unsigned int species, unsigned int subdomain, const TimeGrid &grid, unsigned int step,
                   const std::vector<double> &values);
    std::vector<InterfaceSolution> interfaces_of(std::size_t species, const Solution &solution) const;

    const Plan<dim> &plan;
    const Layout &given;
    const TimeMarch<dim> &march;
    const Audience<dim> &audience;
    std::vector<Tally> &tallies;
    std::mutex observer_mutex;
  };
} // namespace ventcel
