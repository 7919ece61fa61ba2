#pragma once

#include <ventcel/mesh/free_cells.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <utility>

namespace ventcel::testing
{
  using Plan = std::vector<mesh::Polygon>;

  /// The unit square around n x n points, each of which lies anywhere in its own square.
  inline Plan voronoi_plan(const unsigned int n, const unsigned int seed)
  {
    std::mt19937 random(seed);
    std::uniform_real_distribution within(0.05, 0.95);
    std::vector<mesh::PlanPoint> points;
    for (unsigned int row = 0; row < n; ++row)
      for (unsigned int column = 0; column < n; ++column)
        points.push_back({(column + within(random)) / n, (row + within(random)) / n});

    Plan plan, outside;
    for (const mesh::PlanPoint &p : points)
    {
      mesh::Polygon &cell = plan.emplace_back(mesh::Polygon{{0, 0}, {1, 0}, {1, 1}, {0, 1}});
      for (const mesh::PlanPoint &q : points)
        if (const double length = mesh::distance(p, q); length > 0 && length < 3. / n)
        {
          const double x = (p[0] + q[0]) / 2, y = (p[1] + q[1]) / 2, dx = 9 * (q[0] - p[0]) / length,
                       dy = 9 * (q[1] - p[1]) / length;
          cell = mesh::overlap(cell, {{x + dy, y - dx}, {x - dy, y + dx}, {x - dx, y - dy}}, outside);
        }
    }
    return plan;
  }

  /// Squares of three sizes, none of which lists the corners of its neighbours.
  inline Plan quadtree_plan(const unsigned int n, const unsigned int seed)
  {
    std::mt19937 random(seed);
    std::vector<std::array<double, 3>> squares;
    for (unsigned int row = 0; row < n; ++row)
      for (unsigned int column = 0; column < n; ++column)
        squares.push_back({double(column) / n, double(row) / n, 1. / n});

    Plan plan;
    for (std::size_t i = 0; i < squares.size(); ++i)
      if (const auto [x, y, h] = squares[i]; h * n > 0.3 && random() % 4 == 0)
        squares.insert(squares.end(),
                       {{x, y, h / 2}, {x + h / 2, y, h / 2}, {x, y + h / 2, h / 2}, {x + h / 2, y + h / 2, h / 2}});
      else
        plan.push_back({{x, y}, {x + h, y}, {x + h, y + h}, {x, y + h}});
    return plan;
  }

  /// Each of n x n squares is a U around a rectangle. They share three edges, and the U may not hold its centroid.
  inline Plan notched_plan(const unsigned int n, const unsigned int seed)
  {
    std::mt19937 random(seed);
    std::uniform_real_distribution rim(0.05, 0.4);
    Plan plan;
    for (unsigned int row = 0; row < n; ++row)
      for (unsigned int column = 0; column < n; ++column)
      {
        const double a = rim(random), b = 1 - rim(random), c = rim(random);
        for (mesh::Polygon cell : {mesh::Polygon{{0, 0}, {1, 0}, {1, 1}, {b, 1}, {b, c}, {a, c}, {a, 1}, {0, 1}},
                                   mesh::Polygon{{a, 1}, {b, 1}, {b, c}, {a, c}}})
        {
          for (mesh::PlanPoint &point : cell)
            point = {(column + point[0]) / n, (row + point[1]) / n};
          plan.push_back(cell);
        }
      }
    return plan;
  }

  inline std::vector<Plan> all_plans(const unsigned int n, const unsigned int seed)
  {
    return {voronoi_plan(n, seed), quadtree_plan(n, seed), notched_plan(n, seed)};
  }

  /// Adds a layer of cells. It connects all that are near each other, and leaves it to the mesh to find which touch.
  inline void add_layer(mesh::Prisms &prisms, const Plan &plan, const double bottom, const double top)
  {
    const unsigned int first = prisms.cells.size();
    for (const mesh::Polygon &polygon : plan)
    {
      std::vector<unsigned int> outline;
      for (const mesh::PlanPoint &point : polygon)
      {
        outline.push_back(prisms.corners.size());
        prisms.corners.push_back(point);
      }
      prisms.cells.push_back({prisms.outlines.size(), bottom, top});
      prisms.outlines.push_back(outline);
    }
    for (unsigned int a = 0; a < plan.size(); ++a)
      for (unsigned int b = 0; b < a; ++b)
        if (mesh::distance(plan[a][0], plan[b][0]) <
            4 * std::sqrt(std::abs(mesh::area(plan[a])) + std::abs(mesh::area(plan[b]))))
          prisms.connections.push_back({first + a, first + b});
  }

  /// The plan itself, or two layers of it in the unit cube.
  inline mesh::Prisms layers_of(const Plan &plan, const unsigned int dim)
  {
    mesh::Prisms prisms;
    prisms.dim = dim;
    add_layer(prisms, plan, 0, 0.3);
    if (dim == 3)
      add_layer(prisms, plan, 0.3, 1);
    for (unsigned int cell = 0; cell < plan.size() && dim == 3; ++cell)
      prisms.connections.push_back({cell, unsigned(plan.size()) + cell});
    return prisms;
  }

  /// The unit cube with one convex plan above another.
  inline mesh::Prisms unlike_layers(const Plan &lower, const Plan &upper)
  {
    mesh::Prisms prisms;
    add_layer(prisms, lower, 0, 0.6);
    add_layer(prisms, upper, 0.6, 1);
    Plan outside;
    for (unsigned int a = 0; a < lower.size(); ++a)
      for (unsigned int b = 0; b < upper.size(); ++b)
        if (!mesh::overlap(lower[a], upper[b], outside).empty())
          prisms.connections.push_back({a, unsigned(lower.size()) + b});
    return prisms;
  }

  /// The unit cube in columns, each of which has one, two or four cells.
  inline mesh::Prisms staggered_columns(const Plan &plan, const unsigned int seed)
  {
    std::mt19937 random(seed);
    mesh::Prisms prisms;
    add_layer(prisms, plan, 0, 1);
    const auto beside = std::exchange(prisms.connections, {});
    prisms.cells.clear();
    std::multimap<unsigned int, unsigned int> cells_of;
    for (unsigned int column = 0; column < plan.size(); ++column)
      for (unsigned int n = 1U << random() % 3, k = 0; k < n; ++k)
      {
        const unsigned int cell = cells_of.emplace(column, prisms.cells.size())->second;
        prisms.cells.push_back({column, double(k) / n, (k + 1.) / n});
        if (k > 0)
          prisms.connections.push_back({cell, cell - 1});
      }
    for (const auto &[first, second] : beside)
      for (auto a = cells_of.lower_bound(first); a != cells_of.upper_bound(first); ++a)
        for (auto b = cells_of.lower_bound(second); b != cells_of.upper_bound(second); ++b)
          if (const auto &one = prisms.cells[a->second], &other = prisms.cells[b->second];
              std::max(one.bottom, other.bottom) < std::min(one.top, other.top))
            prisms.connections.push_back({a->second, b->second});
    return prisms;
  }

  /// Grids of the unit square or cube whose faces all match.
  inline std::vector<mesh::Prisms> all_grids(const unsigned int dim, const unsigned int n, const unsigned int seed)
  {
    std::vector<mesh::Prisms> grids;
    for (const Plan &plan : all_plans(n, seed))
      grids.push_back(layers_of(plan, dim));
    if (dim == 3)
      grids.insert(grids.end(), {unlike_layers(voronoi_plan(n, seed), quadtree_plan(n, seed)),
                                 staggered_columns(quadtree_plan(n, seed), seed)});
    return grids;
  }
} // namespace ventcel::testing
