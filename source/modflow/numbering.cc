#include <ventcel/base/input_error.h>
#include <ventcel/modflow/numbering.h>

namespace ventcel::modflow
{
  std::array<unsigned int, 3> Numbering::indices(const unsigned int number) const
  {
    return {number / per_layer() + 1, number % per_layer() / n_columns + 1, number % n_columns + 1};
  }

  unsigned int Numbering::number_of(std::vector<unsigned int> indices) const
  {
    if (kind == Kind::disu && indices.size() == 1)
      indices.insert(indices.begin(), 2, 1);
    if (kind == Kind::disv && indices.size() == 2)
      indices.insert(indices.begin() + 1, 1);

    const std::array<unsigned int, 3> sizes = {n_layers, n_rows, n_columns};
    unsigned int number = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i)
    {
      if (indices.size() != sizes.size() || indices[i] < 1 || indices[i] > sizes[i])
        throw InputError("expected a cell from " + place(0) + " to " + place(size() - 1) +
                         ", as numbers with commas between them.");
      number = number * sizes[i] + indices[i] - 1;
    }
    return number;
  }

  std::string Numbering::place(const unsigned int number) const
  {
    const auto [layer, row, column] = indices(number);
    if (kind == Kind::disu)
      return "node " + std::to_string(column);
    return "layer " + std::to_string(layer) +
           (kind == Kind::disv ? ", cell " : ", row " + std::to_string(row) + ", column ") + std::to_string(column);
  }
} // namespace ventcel::modflow
