#pragma once

#include <ventcel/algebra/element_system.h>

namespace ventcel
{
  /// Nested dissection without a graph: the elements are halved recursively by their coordinates, and each node of
  /// that tree eliminates the unknowns that no element outside it touches.
  struct Dissection
  {
    explicit Dissection(const ElementSystem &system);

    /// An unknown's *turn* is its place in the order of elimination.
    struct Node
    {
      unsigned int first_element = 0; ///< in `elements`
      unsigned int end_element = 0;
      std::array<unsigned int, 2> children = {invalid_index, invalid_index};
      unsigned int first_turn = 0; ///< of the unknowns that it eliminates
      unsigned int end_turn = 0;
      unsigned int n_skipped = 0;     ///< in a leaf, the auxiliary ones among them, which come first
      std::size_t first_boundary = 0; ///< in `boundaries`
      unsigned int n_boundary = 0;

      bool is_leaf() const { return children[0] == invalid_index; }
      unsigned int n_elements() const { return end_element - first_element; }
      unsigned int n_own() const { return end_turn - first_turn; }
    };

    /// The increasing turns of the unknowns that a node shares with elements outside it.
    const unsigned int *boundary(const Node &node) const { return boundaries.data() + node.first_boundary; }

    std::vector<Node> nodes; ///< children before their parent
    std::vector<unsigned int> elements;
    std::vector<unsigned int> turn_of_unknown;
    std::vector<unsigned int> boundaries;
  };

  /// About how many numbers a solve reads for a box of hybrid cells, with these counts along the axes.
  double estimated_factor_size(std::array<double, 3> cells, UnknownCounts counts = {});

  /// The memory of those factors, and of the largest fronts while they are made.
  double estimated_panel_bytes(const std::array<double, 3> &cells, UnknownCounts counts = {});
} // namespace ventcel
