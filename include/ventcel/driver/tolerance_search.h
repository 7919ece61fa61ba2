#pragma once

#include <ventcel/driver/findings.h>
#include <ventcel/driver/run_options.h>
#include <ventcel/driver/sampler.h>
#include <ventcel/layout/plan.h>

namespace ventcel
{
  /// Chooses one pass after another, until the tolerances for the steps and for the mesh are met. The steps are found
  /// at one degree, and the same steps at the next degree show the error of the mesh.
  template <int dim>
  class ToleranceSearch
  {
  public:
    /// The settings have one of the two tolerances, or both. The references must outlive this object.
    ToleranceSearch(const Site<dim> &its_site, Media<dim> &media, const Plan &its_plan, const RunOptions &run_options);

    /// Goes on where a saved search was. Returns false if that had other periods.
    bool take_up(SearchState &&saved);

    /// Of the pass to come, or at the end of the last.
    Layout layout() const;

    /// Says which pass comes, and gives what takes its samples.
    Sampler begin_pass();

    /// Returns whether it is the last, and otherwise sets up the next.
    bool finish_pass(const Findings &found, const Layout &its_layout);

    /// Adds the estimates to the last pass, and a fault if the mesh does not reach its tolerance.
    void report(Results &results, std::size_t species) const;

    const SearchState &state() const { return steps ? steps->state : with_given_steps; }

  private:
    /// What the mesh leaves of error in a pass, at most.
    struct SpaceError
    {
      double size = 0;       ///< in the measures of TimeSettings::tolerance
      unsigned int cell = 0; ///< that has the most of it
    };

    SearchState &own_state() { return steps ? steps->state : with_given_steps; }

    /// Two runs at degrees k and k + 1 with the same steps differ by about the error of the first, on any mesh.
    SpaceError space_error() const;

    const Site<dim> &site;
    const Plan &plan;
    const RunOptions &options;
    const std::optional<double> &space_tolerance = site.settings.discretization.tolerance;

    std::optional<StepSearch> steps;
    SearchState with_given_steps;
    SamplePlan samples;
    std::optional<SpaceError> mesh_error;
  };
} // namespace ventcel
