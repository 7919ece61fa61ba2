#pragma once

#include <ventcel/base/cell_values.h>
#include <ventcel/base/input_error.h>
#include <ventcel/data/samples.h>

#include <memory>
#include <optional>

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

    // For an array of cells.
    std::optional<double> time = {};
    std::optional<double> missing = {}; ///< stands for no data
  };

  struct Data
  {
    PlaceFunction function;

    /// Of an array, whose `function` only refuses, and of a table that may be meant for cells. Otherwise null.
    std::shared_ptr<const CellValues> cell_values;
  };

  /// From a file of any format. Both this and the function throw InputError with the file's name.
  Data load(std::string bytes, const Request &request);

  inline PlaceFunction data_function(std::string bytes, const Request &request)
  {
    return load(std::move(bytes), request).function;
  }
} // namespace ventcel::data
