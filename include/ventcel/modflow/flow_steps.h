#pragma once

#include <ventcel/modflow/budget.h>

#include <map>

namespace ventcel::modflow
{
  /// What stands for the time steps that a budget file lacks.
  enum class Gaps
  {
    refuse,
    fill,     ///< a saved step, for those before it in its stress period
    unchecked ///< also for those after it, and a single steady step for all periods
  };

  /// What the user says about that which a budget file lacks.
  struct Assumptions
  {
    Gaps gaps = Gaps::refuse;
    bool confined_cells_are_full = false; ///< where no saturations are saved; THICKSTRT makes it untrue
  };

  /// A budget file that has been checked from end to end, and is then read again one step at a time.
  class FlowSteps
  {
  public:
    /// A saved time step. Its flow holds from the end of the one before to `end`.
    struct Entry
    {
      StepTime time;
      double end = 0;
      bool has_storage = false;
      double water = 0; ///< the volume that packages and storage bring in during the step
      std::uint64_t position = 0;
      std::uint32_t checksum = 0;
    };

    struct Package
    {
      std::string name;

      /// By folded name, the variables that it has wherever it brings water in, and whether each is finite there.
      std::map<std::string, bool> auxiliaries;

      bool brings_water = false;
      bool is_advanced = false; ///< its water has a history of its own: a lake, a stream, ...
    };

    /// Throws InputError, led by the path. The grid must outlive this object.
    FlowSteps(std::filesystem::path budget_file, const Grid &model_grid, const Assumptions &assumed);

    /// Throws InputError if the file has changed.
    BudgetStep read(std::size_t number) const;

    /// A single step without storage serves for any length of time.
    bool is_steady() const { return entries.size() == 1 && !entries.front().has_storage; }

    std::vector<Entry> entries;
    std::vector<Package> packages;  ///< of the whole model, in the order in which they first appear
    std::vector<bool> is_ever_wet;  ///< for each node: whether it holds or passes water in any step
    std::vector<bool> is_ever_used; ///< for each of Grid::connections: whether it counts in its node's water then

    /// About the largest share by which the cells' water changes in a step, in L2 and for a porosity of 0.1.
    /// It is at most 1, and 0 if the water table never moves.
    double water_table_change = 0;

    double imbalance = 0; ///< Balance::total_error() over the turnover, both summed over time
    std::vector<std::string> warnings;

  private:
    void take_note_of(const BudgetStep &step);
    void note_package(const FlowList &list);
    void cover_gaps(const BinaryFile &file, Gaps gaps);
    void drop_instants(const BinaryFile &file, double shortest);

    std::filesystem::path path;
    const Grid &grid;
  };
} // namespace ventcel::modflow
