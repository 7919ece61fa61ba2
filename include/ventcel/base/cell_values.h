#pragma once

#include <array>
#include <string>
#include <vector>

namespace ventcel
{
  /// The contents of a data file that may hold a value for each cell of a flow model, before that model is known.
  struct CellValues
  {
    std::string key; ///< for an InputError
    std::string file_name;

    // Of an array, whose last index runs fastest; empty for a table.
    std::vector<double> values; ///< NaN stands for no data
    std::vector<std::size_t> shape = {};

    /// Of a table's points.
    std::vector<std::array<double, 3>> places = {};
  };
} // namespace ventcel
