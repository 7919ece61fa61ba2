#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/model/field.h>

#include <filesystem>
#include <string>

namespace ventcel
{
  enum class Interpolation
  {
    nearest, ///< the value of the cell that holds the place, or of the nearest point
    linear   ///< between the centres of cells, or between points; never beyond the values around the place
  };

  /// A field from an ESRI ASCII grid, a table of points, or the VTU file of an earlier run. `array` names the table's
  /// column or the VTU's array. The field may be evaluated on any mesh: it throws InputError for a place without data.
  /// Throws InputError, which names the file and line, if the file cannot be read.
  template <int dim>
  Field<dim> read_data(const std::filesystem::path &file, const std::string &array = "c",
                       Interpolation interpolation = Interpolation::nearest);
} // namespace ventcel
