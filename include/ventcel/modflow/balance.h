#pragma once

#include <ventcel/modflow/budget.h>

namespace ventcel::modflow
{
  /// How well the water of a step balances, which it does only to the tolerance of MODFLOW's solver.
  struct Balance
  {
    std::vector<double> surpluses; ///< for each node, what enters it less what leaves
    double turnover = 0;           ///< what the packages, the storage and a part's cut bring in

    /// The sum of the surpluses' sizes.
    double total_error() const;
  };

  Balance balance(const BudgetStep &step, const Grid &grid);

  /// The seepage that UZF gives to a mover has a record of its own, but may be counted in UZF-GWD as well. The
  /// balance tells whether it is, and this then empties the record.
  void drop_repeated_seepage(BudgetStep &step, const Grid &grid);

  /// Throws InputError, led by the file's name, if a step cannot be the whole flow on this grid: it belongs to another
  /// model, or lacks a package or the saturation.
  void check_step(const BudgetStep &step, const Grid &grid, const BinaryFile &file);
} // namespace ventcel::modflow
