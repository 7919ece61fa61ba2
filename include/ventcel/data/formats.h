#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/data/samples.h>

/// The readers of data files. Their InputError does not name the file.
namespace ventcel::data
{
  bool is_raster(std::string_view text);
  Lattice read_raster(std::string_view text);

  /// The values of a column, at coordinates up to `dim`. "c" also stands for the only column that could hold values.
  Points read_table(std::string_view text, const std::string &column, unsigned int dim);

  bool is_xml(std::string_view bytes);
  Cells read_vtu(std::string_view bytes, const std::string &array);

  struct Request
  {
    std::string key;       ///< for an InputError; may be empty
    std::string file_name; ///< the same
    std::string array;
    bool linear = false;
    unsigned int dim = 2;
  };

  /// The function in a file of any of these formats. Both this and the function throw InputError with the file's name.
  PlaceFunction data_function(std::string bytes, const Request &request);
} // namespace ventcel::data
