#pragma once

#include <ventcel/base/cell_values.h>

#include <optional>
#include <string_view>

/// The readers of arrays that have no coordinates. They give the values and the shape, with NaN for what is not finite
/// or is MODFLOW's 1e30. Their InputError does not name the file.
namespace ventcel::data
{
  /// What numpy.save writes.
  bool is_npy(std::string_view bytes);
  CellValues read_npy(std::string_view bytes);

  /// The concentrations or heads of MODFLOW 6 or MT3DMS, as layers, rows and columns, at a time or else at the last.
  bool is_ucn(std::string_view bytes);
  CellValues read_ucn(std::string_view bytes, std::optional<double> time);
} // namespace ventcel::data
