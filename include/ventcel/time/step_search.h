#pragma once

#include <ventcel/time/step_choice.h>

namespace ventcel
{
  /// How far a search has come. A checkpoint holds it.
  struct SearchState
  {
    unsigned int pass = 0; ///< counted from 1; 0 in a run without a search
    Schedule schedule;
    std::vector<Samples> samples; ///< of this pass so far, for each species

    /// The pass before, if this one has its steps times a factor.
    std::vector<Samples> coarser;
    double factor = 0;

    /// The comparison of that one with its own coarser pass, if it could be relied on.
    double last_difference = 0;
    double last_factor = 0;

    double order = 0; ///< that the last three passes showed; 0 if none have
    unsigned int n_redesigns = 0;

    // Under a tolerance for the mesh.
    unsigned int degree = 0;           ///< of this pass
    std::vector<Samples> lower_degree; ///< the pass before, if it had the same steps and one degree less
    std::optional<double> time_error;  ///< of that one
    std::vector<Samples> finer;        ///< the pass before, if this one only completes its pair
    std::vector<std::vector<unsigned int>> finer_steps;

    bool has_peaks = true; ///< false in a search that a release without them has begun
  };

  /// Chooses one pass after another, until the error of the last meets a tolerance.
  ///
  /// A pass with r times the steps of the one before has the error (their difference) / (r^order - 1). That holds only
  /// if all steps shrink alike, so a pass with other proportions starts a new pair, at half the steps that it needs.
  class StepSearch
  {
  public:
    StepSearch(StepChoice choices, double error_to_reach, SearchState start);

    /// Takes the samples in `state` as a whole pass. Returns true if it meets the tolerance, and otherwise sets up the
    /// next. Throws InputError if the tolerance cannot be reached.
    bool finish_pass();

    /// The last pass was of other equations than those before. Sets up one with half its steps, to complete their pair.
    void check_again();

    /// After a pass with local steps that took this many rounds, which are infinite if it failed: sets up a pass with
    /// equal steps instead, if the run may take those and they are clearly cheaper. Returns whether it has.
    bool give_up_local_steps(double rounds);

    /// After a pass whose steps were too long to be solved: sets up one with more, unless it has many already.
    /// Returns whether it has.
    bool start_over_with_more_steps();

    /// Whether a saved state ends its periods, and has taken its samples, where this search does.
    bool can_take_up(const SearchState &saved) const;

    /// Of the last finished pass, if it had a coarser one.
    std::optional<double> error() const { return estimate; }

    const StepChoice choice;
    SearchState state;

  private:
    /// Forgets the passes so far.
    void start_over(Schedule next);

    /// Of this pass from the coarser one.
    std::vector<Differences> differences() const;

    /// A rate that jumps inside a period has a peak that no steps pin down. Marks those that many steps have not.
    void give_up_sudden_peaks();

    /// If a peak that is still far off comes early in a long period: sets up a pass with short steps there.
    bool zoom_in(const std::vector<Differences> &errors, double idle_until);

    /// The order that the last three passes show, at most the scheme's.
    double observed_order(double difference) const;

    void go_on_with(Schedule next, bool is_refinement, double idle_until);

    double tolerance;
    std::optional<double> estimate;
  };
} // namespace ventcel
