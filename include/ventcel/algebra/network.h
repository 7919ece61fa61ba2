#pragma once

#include <ventcel/algebra/element_system.h>

namespace ventcel
{
  /// The matrix (A x)_i = (ground_i + leak_i) x_i + sum over j of weight_ij (x_i - x_j), with symmetric weights.
  /// A rank holds the rows of its own nodes, which are numbered after those of the ranks before it.
  struct Network
  {
    unsigned int first_node = 0;
    unsigned int n_all_nodes = 0;

    std::vector<std::size_t> offsets = {0}; ///< of each row in `neighbours` and `weights`
    std::vector<unsigned int> neighbours;
    std::vector<double> weights;
    std::vector<double> grounds;

    /// No part of the problem: it keeps the matrix positive definite where round-off swallows a row's weak terms.
    std::vector<double> leaks;

    unsigned int n_own_nodes() const { return grounds.size(); }
  };
} // namespace ventcel
