#pragma once

#include <array>
#include <cstdint>
#include <vector>

/// Plane polygons.
namespace ventcel::mesh
{
  using PlanPoint = std::array<double, 2>;
  using Polygon = std::vector<PlanPoint>;

  /// A convex part of a polygon: the places of four of its corners, counterclockwise. A triangle repeats one.
  using Tile = std::array<std::uint8_t, 4>;

  /// Twice the area of a triangle; positive if c is to the left of the line from a to b.
  inline double turn(const PlanPoint &a, const PlanPoint &b, const PlanPoint &c)
  {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  }

  double distance(const PlanPoint &a, const PlanPoint &b);

  /// Negative if it runs clockwise.
  double area(const Polygon &polygon);
  PlanPoint centroid(const Polygon &polygon);

  /// The distance from a point to the outline; negative outside.
  double depth_in(const Polygon &polygon, const PlanPoint &point);

  /// Few tiles that cover a counterclockwise polygon of up to 255 corners. None if it crosses itself or has no area.
  std::vector<Tile> tiles_of(const Polygon &polygon);

  Polygon corners_of(const Tile &tile, const Polygon &polygon);

  /// What two convex polygons share; empty if that is only round-off. The rest of the first is appended to `outside`,
  /// in convex pieces.
  Polygon overlap(Polygon first, const Polygon &second, std::vector<Polygon> &outside);
} // namespace ventcel::mesh
