#pragma once

#include <deal.II/base/point.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace ventcel
{
  /// Points in nested boxes, so that a search can pass over whole boxes.
  template <int dim>
  class PointTree
  {
  public:
    using Point = dealii::Point<dim>;

    explicit PointTree(const std::vector<Point> &points)
      : order(points.size())
    {
      std::iota(order.begin(), order.end(), 0);
      if (!points.empty())
        split(points, 0, points.size(), 0);
    }

    /// The numbers of the points that are in no box for which `rules_out(lower corner, upper corner)` holds.
    template <typename RulesOut>
    std::vector<unsigned int> search(const RulesOut &rules_out) const
    {
      std::vector<unsigned int> found;
      for (std::size_t n = 0; n < nodes.size();)
        if (const Node &node = nodes[n]; rules_out(node.lower, node.upper))
          n = node.after_children;
        else if (node.after_children == ++n)
          found.insert(found.end(), order.begin() + node.begin, order.begin() + node.end);
      return found;
    }

  private:
    struct Node
    {
      Point lower;
      Point upper;
      std::size_t begin = 0; ///< in `order`
      std::size_t end = 0;
      std::size_t after_children = 0;
    };

    void split(const std::vector<Point> &points, const std::size_t begin, const std::size_t end,
               const unsigned int axis)
    {
      Node node{points[order[begin]], points[order[begin]], begin, end};
      for (std::size_t i = begin; i < end; ++i)
        for (unsigned int d = 0; d < dim; ++d)
        {
          node.lower[d] = std::min(node.lower[d], points[order[i]][d]);
          node.upper[d] = std::max(node.upper[d], points[order[i]][d]);
        }
      const std::size_t number = nodes.size();
      nodes.push_back(node);

      if (constexpr std::size_t leaf_size = 64; end - begin > leaf_size)
      {
        // The axes take turns, whatever their scales: a thin layer is cut through its height too.
        const std::size_t middle = (begin + end) / 2;
        std::nth_element(order.begin() + begin, order.begin() + middle, order.begin() + end,
                         [&](const unsigned int a, const unsigned int b) { return points[a][axis] < points[b][axis]; });
        split(points, begin, middle, (axis + 1) % dim);
        split(points, middle, end, (axis + 1) % dim);
      }
      nodes[number].after_children = nodes.size();
    }

    std::vector<unsigned int> order;
    std::vector<Node> nodes; ///< each before its children
  };
} // namespace ventcel
