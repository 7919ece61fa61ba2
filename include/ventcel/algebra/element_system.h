#pragma once

#include <array>
#include <functional>
#include <vector>

namespace ventcel
{
  constexpr unsigned int invalid_index = ~0U;

  /// Where an element lies, roughly. Unused axes have zero width.
  struct Box
  {
    std::array<float, 3> centre{};
    std::array<float, 3> width{};
  };

  /// The unknowns of one hybrid cell, and of one face.
  struct UnknownCounts
  {
    unsigned int cell = 1;
    unsigned int face = 1;
  };

  /// A sparse matrix, given as a sum of small dense ones. The first `n_own` unknowns of an element belong to it alone.
  struct ElementSystem
  {
    /// Element e has the unknowns from `unknowns[offsets[e]]` up to `unknowns[offsets[e + 1]]`. They may repeat.
    std::vector<unsigned int> offsets = {0};
    std::vector<unsigned int> unknowns;
    std::vector<Box> boxes;
    unsigned int n_own = 1;

    /// For each unknown: its right-hand side is always zero and its value is seldom needed, so a solve may skip it.
    std::vector<unsigned char> auxiliary;

    /// Writes an element's matrix, row by row. It is called from several threads at once.
    std::function<void(unsigned int element, double *matrix)> matrix;

    /// If set, adds the sums of that matrix's columns to `sums`, without the terms that cancel. The solution then keeps
    /// (column sums) . x = sum of b, which is the mass balance, even where these terms are many times larger.
    std::function<void(unsigned int element, double *sums)> add_column_sums;

    /// For each unknown: whether its row counts in those sums, as that of a mean does and that of a slope does not. If
    /// empty, all do.
    std::vector<unsigned char> counted;

    unsigned int n_elements() const { return boxes.size(); }
    unsigned int n_unknowns() const { return auxiliary.size(); }
    unsigned int size(const unsigned int element) const { return offsets[element + 1] - offsets[element]; }
    const unsigned int *unknowns_of(const unsigned int element) const { return &unknowns[offsets[element]]; }

    /// Calls `visit(size, unknowns, matrix)` for each element in turn.
    template <typename Visit>
    void for_each_element(const Visit &visit) const
    {
      std::vector<double> values;
      for (unsigned int element = 0; element < n_elements(); ++element)
      {
        values.resize(size(element) * size(element));
        matrix(element, values.data());
        visit(size(element), unknowns_of(element), values.data());
      }
    }
  };
} // namespace ventcel
