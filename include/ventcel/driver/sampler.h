#pragma once

#include <ventcel/measure/tally.h>
#include <ventcel/time/step_search.h>

namespace ventcel
{
  /// Takes from a pass what a search compares, and keeps it in the search's state.
  class Sampler
  {
  public:
    /// The references must outlive this object.
    Sampler(const SamplePlan &what, SearchState &search_state, const Columns &all_columns, unsigned int n_cells,
            std::size_t n_species);

    /// Whether the next time to compare at comes by `time` and is no output time.
    bool waits_for_break(double time) const;

    /// At the next time, with a species' c on all cells and its row of measurements.
    void add_sample(std::size_t species, const std::vector<double> &concentration, const std::vector<double> &row);

    /// At any time.
    void add_row(std::size_t species, const std::vector<double> &row);

    void add_extremes(std::size_t species, const Tally &tally);

    const SearchState &state() const { return search; }

  private:
    const SamplePlan &plan;
    SearchState &search;
    const Columns &columns;
    std::vector<unsigned int> cells;
  };
} // namespace ventcel
