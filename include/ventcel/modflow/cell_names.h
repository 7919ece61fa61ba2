#pragma once

#include <ventcel/input/formula.h>
#include <ventcel/modflow/model.h>

/// What formulas know of MODFLOW's cells: `layer`, `row` and `column`, and the data that have a value for each cell.
/// Both throw InputError for an array that does not fit the grid.
namespace ventcel::modflow
{
  /// Each has its cell's value throughout that cell of the mesh.
  input::Names names_on_mesh(input::Names names, const std::shared_ptr<const Model> &model);

  /// Before there is a mesh: each has the value of the cell whose `number` is set at the time, wherever it is asked.
  input::Names names_in_cell(input::Names names, const Numbering &numbering, const unsigned int &number);
} // namespace ventcel::modflow
