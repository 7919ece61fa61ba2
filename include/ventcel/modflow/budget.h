#pragma once

#include <ventcel/modflow/binary_file.h>
#include <ventcel/modflow/grid.h>

namespace ventcel::modflow
{
  /// One list of a budget file. A package may write several.
  struct FlowList
  {
    std::string package; ///< such as "WEL-1"
    std::string kind;    ///< such as "WEL" or "UZF-GWRCH"
    std::vector<unsigned int> nodes;
    std::vector<double> rates; ///< volume per time into the aquifer

    std::vector<std::string> auxiliary_names;
    std::vector<std::vector<double>> auxiliaries; ///< for each name, a value for each entry; they need not be finite
  };

  struct StepTime
  {
    int period = 0; ///< the stress period, from 1
    int step = 0;   ///< in that period, from 1
    double length = 0;
    double period_begin = 0;
    double end = 0;

    /// "step 1 of stress period 2", for messages.
    std::string name() const;
  };

  /// What a budget file holds for one time step, on the nodes of a Grid. Rates are volumes per time.
  struct BudgetStep
  {
    StepTime time;
    std::vector<std::string> records; ///< their kinds, in the order of the file
    std::vector<double> face_flows;   ///< for each of Grid::connections, into the row's node; first, its residual
    std::vector<FlowList> lists;
    std::vector<FlowList> lists_elsewhere; ///< what those have outside the grid's part

    // For each node; empty if the file has none.
    std::vector<double> saturations;
    std::vector<double> releases; ///< from storage
    std::vector<double> upward_discharges;

    std::vector<double> yields; ///< the part of the releases that a moving water table gives; empty if none
  };

  /// Reads the step that starts at the file's position, and stops at the next one. Throws InputError unless it is a
  /// step of a single MODFLOW 6 flow model of the grid's size, with face flows.
  BudgetStep read_step(BinaryFile &file, const Grid &grid);
} // namespace ventcel::modflow
