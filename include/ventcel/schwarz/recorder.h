#pragma once

#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain_solver.h>

#include <map>

namespace ventcel
{
  /// Follows one lane of a subdomain's solver through a window, and keeps what the results need: a row of
  /// measurements for each time, the extreme values, and all the unknowns at a few times.
  class Recorder
  {
  public:
    Recorder(const SubdomainSolver &followed, const Columns &all_columns);

    /// Starts afresh, just after the lane has been given the `initial` unknowns.
    /// `snapshot_times` are increasing times in the window.
    void start(unsigned int followed_lane, const SubdomainState &initial, const std::vector<double> &snapshot_times);

    /// Records the stage of a step that the lane has just taken.
    void record(unsigned int step);

    /// Adds the subdomain's share at a time in the window, linear between steps. Sums start at the window's start.
    void add_row(double time, double *row) const;

    /// Likewise, for each output point, the c of its cell. Only for an element that has nothing but means.
    void add_cells_of_points(double time, double *values) const;

    /// The unknowns at one of the snapshot times, linear between steps, once those steps are recorded.
    std::vector<double> take_snapshot(std::size_t number);

    /// The cell values after the last recorded step.
    void cell_values(std::vector<double> &values) const;

    /// Those that the lane holds, which after the last step are the final ones.
    std::vector<double> final_unknowns() const;

    /// Of the subdomain's data, from t = 0 to the end of the step that holds a time in the window.
    ValueRange bounds(double time) const;

    double minimum() const { return extremes.minimum; }
    double maximum() const { return extremes.maximum; }

  private:
    struct CellSums
    {
      double mass = 0;
      double decay = 0;
      double minimum = HUGE_VAL;
      double maximum = -HUGE_VAL;
    };

    /// Cells of one material, all wet or all dry.
    struct Chunk
    {
      std::size_t begin;
      std::size_t end;
      unsigned int mass_place;
      unsigned int decay_place;
      CellSums sums;
      bool is_dry;
    };

    /// Stores of one kind in one material.
    struct StoreGroup
    {
      unsigned int mass_place;
      unsigned int decay_place;
      unsigned int own_place; ///< invalid_index if that kind has no column
      std::vector<unsigned int> slots{};
      std::vector<double> masses{};
      std::vector<double> decays{};
      CellSums sums{};
    };

    /// The place of a column in a row of the history, which holds only the columns that this subdomain feeds.
    unsigned int place_of(unsigned int column);

    /// Adds the history at a time to `values[column - first]`, for the columns from `first` to before `end`.
    void add_columns(double time, unsigned int first, unsigned int end, double *values) const;

    void list_cells(const Columns &all_columns);
    void list_inflows(const Columns &all_columns);
    void list_stores(const Columns &all_columns);
    void sum_cells(Chunk &chunk) const;
    void sum_chunks();

    // Both read the chunks' sums.
    void add_rates(double *row, double duration) const;
    void measure_state(double *row);

    void add_to_snapshots(unsigned int time_index, const std::vector<double> *known);

    const SubdomainSolver &solver;
    const unsigned int n_columns; ///< the cells of the points follow them
    std::map<unsigned int, unsigned int> places;
    std::vector<unsigned int> restarted_places; ///< those that do not add up

    // For each cell, by material and then by slot.
    std::vector<unsigned int> slots;
    std::vector<double> capacities;  ///< |K| w
    std::vector<double> decay_rates; ///< empty if all are zero
    std::vector<Chunk> chunks;
    std::vector<StoreGroup> store_groups;
    bool has_decay = false;

    // Each with its place.
    using SlotTerms = std::vector<std::pair<unsigned int, double>>;
    unsigned int defect_place = 0;
    std::vector<std::pair<unsigned int, unsigned int>> counted_loads;
    std::vector<std::pair<unsigned int, SlotTerms>> rates;
    std::vector<std::pair<unsigned int, CellForms>> points;

    unsigned int lane = 0;
    std::vector<double> history;
    std::vector<ValueRange> data_ranges; ///< up to each time of the grid; they are the same in all rounds of a window
    std::pair<double, double> window_of_ranges;
    CellSums extremes;
    std::vector<double> snapshot_positions;
    std::vector<std::vector<double>> snapshots;
  };
} // namespace ventcel
