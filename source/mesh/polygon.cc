#include <ventcel/mesh/polygon.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel::mesh
{
  namespace
  {
    bool crosses_itself(const Polygon &polygon)
    {
      const std::size_t n = polygon.size();
      const auto separates = [&](const std::size_t edge, const std::size_t other)
      {
        const PlanPoint &a = polygon[edge], &b = polygon[(edge + 1) % n];
        const double first = turn(a, b, polygon[other]), second = turn(a, b, polygon[(other + 1) % n]);
        return first * second < 0 && std::min(std::abs(first), std::abs(second)) > 1e-9 * std::pow(distance(a, b), 2);
      };
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = i + 2; j < n; ++j)
          if (separates(i, j) && separates(j, i))
            return true;
      return false;
    }

    /// Cuts one convex piece after another off a polygon.
    class EarClipper
    {
    public:
      explicit EarClipper(const Polygon &whole)
        : polygon(whole)
        , rest(whole.size())
      {
        std::iota(rest.begin(), rest.end(), 0);
      }

      std::vector<Tile> tiles()
      {
        for (drop_straight_corners(); rest.size() > 2; drop_straight_corners())
          if (!clip(4) && !clip(3))
            return {};
        return ears;
      }

    private:
      const PlanPoint &at(const std::size_t i) const { return polygon[rest[i % rest.size()]]; }

      void drop_straight_corners()
      {
        for (std::size_t i = rest.size(); i-- > 0 && rest.size() > 2;)
          if (const PlanPoint &before = at(i + rest.size() - 1), &after = at(i + 1);
              std::abs(turn(before, at(i), after)) <= 1e-9 * distance(before, at(i)) * distance(at(i), after))
            rest.erase(rest.begin() + i);
      }

      /// Whether n corners in a row are convex, with no other corner in them.
      bool is_ear(const std::size_t first, const std::size_t n) const
      {
        const auto corner = [&](const std::size_t k) -> const PlanPoint & { return at(first + k % n); };
        for (std::size_t k = 0; k < n; ++k)
          if (!(turn(corner(k), corner(k + 1), corner(k + 2)) > 0))
            return false;
        for (std::size_t other = first + n; other < first + rest.size(); ++other)
        {
          bool is_within = true;
          for (std::size_t k = 0; k < n && is_within; ++k)
            is_within = at(other) != corner(k) && turn(corner(k), corner(k + 1), at(other)) >=
                                                    -1e-9 * std::pow(distance(corner(k), corner(k + 1)), 2);
          if (is_within)
            return false;
        }
        return true;
      }

      bool clip(const std::size_t n)
      {
        for (std::size_t first = 0; first < rest.size() && n <= rest.size(); ++first)
          if (is_ear(first, n))
          {
            std::rotate(rest.begin(), rest.begin() + first, rest.end());
            ears.push_back({rest[0], rest[1], rest[2], rest[n - 1]});
            rest.erase(rest.begin() + 1, rest.begin() + n - 1);
            return true;
          }
        return false;
      }

      const Polygon &polygon;
      std::vector<std::uint8_t> rest;
      std::vector<Tile> ears;
    };

    /// The parts of a convex polygon to the left and to the right of a line. Corners within `slack` lie on it.
    std::array<Polygon, 2> split(const Polygon &polygon, const PlanPoint &a, const PlanPoint &b, const double slack)
    {
      const auto offset = [&](const PlanPoint &point)
      {
        const double left = turn(a, b, point) / distance(a, b);
        return std::abs(left) <= slack ? 0 : left;
      };
      std::array<Polygon, 2> parts;
      std::array<bool, 2> has_area{};
      for (std::size_t i = 0; i < polygon.size(); ++i)
      {
        const PlanPoint &p = polygon[i], &q = polygon[(i + 1) % polygon.size()];
        const double from = offset(p), to = offset(q), share = from / (from - to);
        for (const unsigned int side : {0, 1})
        {
          const double inside = side == 0 ? from : -from;
          has_area[side] |= inside > 0;
          if (inside >= 0)
            parts[side].push_back(p);
          if (from * to < 0)
            parts[side].push_back({p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])});
        }
      }
      for (const unsigned int side : {0, 1})
        if (!has_area[side])
          parts[side].clear();
      return parts;
    }
  } // namespace

  double distance(const PlanPoint &a, const PlanPoint &b)
  {
    return std::sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
  }

  double area(const Polygon &polygon)
  {
    double sum = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i)
      sum += turn(polygon[0], polygon[i - 1], polygon[i]);
    return sum / 2;
  }

  PlanPoint centroid(const Polygon &polygon)
  {
    const PlanPoint &origin = polygon[0];
    PlanPoint moment{};
    for (std::size_t i = 2; i < polygon.size(); ++i)
      for (const unsigned int d : {0, 1})
        moment[d] +=
          turn(origin, polygon[i - 1], polygon[i]) * ((polygon[i - 1][d] - origin[d]) + (polygon[i][d] - origin[d]));
    const double divisor = 6 * area(polygon);
    return {origin[0] + moment[0] / divisor, origin[1] + moment[1] / divisor};
  }

  double depth_in(const Polygon &polygon, const PlanPoint &point)
  {
    double nearest = HUGE_VAL;
    bool is_inside = false;
    for (std::size_t i = 0; i < polygon.size(); ++i)
    {
      const PlanPoint &a = polygon[i], &b = polygon[(i + 1) % polygon.size()];
      const double length = distance(a, b), left = turn(a, b, point);
      const double along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
      nearest = std::min(nearest, along > 0 && along < length * length ? std::abs(left) / length : distance(a, point));
      if ((a[1] > point[1]) != (b[1] > point[1]) && (left > 0) == (b[1] > a[1]))
        is_inside = !is_inside;
    }
    return is_inside ? nearest : -nearest;
  }

  std::vector<Tile> tiles_of(const Polygon &polygon)
  {
    return crosses_itself(polygon) ? std::vector<Tile>() : EarClipper(polygon).tiles();
  }

  Polygon corners_of(const Tile &tile, const Polygon &polygon)
  {
    Polygon corners = {polygon[tile[0]], polygon[tile[1]], polygon[tile[2]]};
    if (tile[3] != tile[2])
      corners.push_back(polygon[tile[3]]);
    return corners;
  }

  Polygon overlap(Polygon first, const Polygon &second, std::vector<Polygon> &outside)
  {
    const double slack = 1e-6 * std::sqrt(std::min(area(first), area(second))) + 1e-15 * distance({}, first[0]);
    Polygon shared = first;
    std::vector<Polygon> pieces;
    for (std::size_t i = 0; i < second.size() && !shared.empty(); ++i)
    {
      auto [left, right] = split(shared, second[i], second[(i + 1) % second.size()], slack);
      shared = std::move(left);
      if (!right.empty())
        pieces.push_back(std::move(right));
    }
    if (shared.empty())
      outside.push_back(std::move(first));
    else
      outside.insert(outside.end(), pieces.begin(), pieces.end());
    return shared;
  }
} // namespace ventcel::mesh
