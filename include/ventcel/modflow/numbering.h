#pragma once

#include <array>
#include <string>
#include <vector>

namespace ventcel::modflow
{
  /// Of Numbering::indices(), in formulas and in the fields.
  constexpr std::array<const char *, 3> index_names = {"layer", "row", "column"};

  /// How MODFLOW's files count the cells: layer by layer, and row by row. A *number* counts them from 0. A DISV grid
  /// has one row, and a DISU grid one layer too.
  struct Numbering
  {
    enum class Kind
    {
      dis,
      disv,
      disu
    };

    Kind kind = Kind::dis;
    unsigned int n_layers = 0;
    unsigned int n_rows = 0;
    unsigned int n_columns = 0;

    unsigned int per_layer() const { return n_rows * n_columns; }
    unsigned int size() const { return n_layers * per_layer(); }

    /// The layer, the row and the column, from 1.
    std::array<unsigned int, 3> indices(unsigned int number) const;

    /// The inverse. It also takes the indices as MODFLOW's input has them: two for DISV, and one for DISU.
    /// Throws InputError for a cell that the grid lacks.
    unsigned int number_of(std::vector<unsigned int> indices) const;

    /// "layer 1, row 2, column 3", "layer 1, cell 2" or "node 3", for messages.
    std::string place(unsigned int number) const;
  };
} // namespace ventcel::modflow
