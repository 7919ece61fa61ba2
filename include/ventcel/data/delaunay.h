#pragma once

#include <ventcel/data/search_trees.h>

namespace ventcel::data
{
  /// Up to four points, each with its weight. The weights are not negative and add up to one.
  using Weights = std::vector<std::pair<unsigned int, double>>;

  /// The weights of linear interpolation at `place` on the Delaunay triangulation of the points, which is never built:
  /// they are the w >= 0 with sum w = 1 and sum w p = place that minimize sum w |p - place|^2, and the simplex method
  /// finds them. Outside the points' hull they belong to a place on the hull.
  ///
  /// The points and the place use their first `dim` coordinates, and lie within about `extent` of each other.
  Weights delaunay_weights(const std::vector<Place> &points, const NeighbourTree &tree, unsigned int dim, double extent,
                           const Place &place);
} // namespace ventcel::data
