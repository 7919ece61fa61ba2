#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost.Geometry 1.74 includes one itself

#include <ventcel/modflow/locator.h>

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <cmath>

namespace ventcel::modflow
{
  namespace
  {
    using PlanPoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using PlanBox = boost::geometry::model::box<PlanPoint>;

    /// With a margin for round-off.
    PlanBox box_around(const Grid &grid, const unsigned int stack)
    {
      std::array<double, 2> low = grid.corners[grid.polygons[grid.polygon_starts[stack]]], high = low;
      for (unsigned int i = grid.polygon_starts[stack]; i < grid.polygon_starts[stack + 1]; ++i)
        for (unsigned int d = 0; d < 2; ++d)
        {
          low[d] = std::min(low[d], grid.corners[grid.polygons[i]][d]);
          high[d] = std::max(high[d], grid.corners[grid.polygons[i]][d]);
        }
      const double margin = 1e-6 * (high[0] - low[0] + high[1] - low[1]);
      return {{low[0] - margin, low[1] - margin}, {high[0] + margin, high[1] + margin}};
    }

    /// The weights of the vertices of a cell's bottom that give a point's x and y. Outside, one is negative.
    /// It solves p = v0 + a (v1 - v0) + b (v2 - v0) + a b (v0 - v1 - v2 + v3) by Newton's method.
    std::array<double, 4> plan_weights(const mesh::Cell &cell, const std::vector<mesh::Coordinates> &vertices,
                                       const mesh::Coordinates &point)
    {
      const bool is_triangle = cell.shape == mesh::Shape::prism;
      std::array<double, 2> p{}, first{}, second{}, twist{};
      for (unsigned int d = 0; d < 2; ++d)
      {
        const auto from_origin = [&](const mesh::Coordinates &to) { return to[d] - vertices[cell.vertices[0]][d]; };
        p[d] = from_origin(point);
        first[d] = from_origin(vertices[cell.vertices[1]]);
        second[d] = from_origin(vertices[cell.vertices[2]]);
        twist[d] = is_triangle ? 0 : from_origin(vertices[cell.vertices[3]]) - first[d] - second[d];
      }

      double a = 0.5, b = 0.5;
      for (unsigned int iteration = 0; iteration < 20; ++iteration)
      {
        std::array<double, 2> miss{}, along_a{}, along_b{};
        for (unsigned int d = 0; d < 2; ++d)
        {
          along_a[d] = first[d] + b * twist[d];
          along_b[d] = second[d] + a * twist[d];
          miss[d] = p[d] - a * along_a[d] - b * second[d];
        }
        const double determinant = along_a[0] * along_b[1] - along_a[1] * along_b[0];
        const double step_a = (miss[0] * along_b[1] - miss[1] * along_b[0]) / determinant;
        const double step_b = (along_a[0] * miss[1] - along_a[1] * miss[0]) / determinant;
        a += step_a;
        b += step_b;
        if (std::abs(step_a) + std::abs(step_b) < 1e-9)
          return is_triangle ? std::array{1 - a - b, a, b, 0.}
                             : std::array{(1 - a) * (1 - b), a * (1 - b), (1 - a) * b, a * b};
      }
      return {-1, 0, 0, 0}; // it converges inside a convex cell
    }

    std::pair<double, double> bottom_and_top(const mesh::Cell &cell, const std::vector<mesh::Coordinates> &vertices,
                                             const std::array<double, 4> &weights)
    {
      const unsigned int n = describe(cell.shape).n_vertices / 2;
      double bottom = 0, top = 0;
      for (unsigned int i = 0; i < n; ++i)
      {
        bottom += weights[i] * vertices[cell.vertices[i]][2];
        top += weights[i] * vertices[cell.vertices[n + i]][2];
      }
      return {bottom, top};
    }
  } // namespace

  /// The box of each stack that has cells, with its first node.
  struct Locator::Index
  {
    using Entry = std::pair<PlanBox, unsigned int>;
    boost::geometry::index::rtree<Entry, boost::geometry::index::linear<16>> tree;
  };

  Locator::Locator(const Grid &model_grid, const GridMesh &grid_mesh)
    : grid(model_grid)
    , cells(grid_mesh)
  {
    std::vector<Index::Entry> entries;
    std::vector<bool> is_listed(grid.n_stacks());
    for (const unsigned int node : cells.node_of_cell)
      if (const unsigned int stack = grid.stack_of(node); !is_listed[stack])
      {
        is_listed[stack] = true;
        entries.emplace_back(box_around(grid, stack), node);
      }
    index = std::make_unique<const Index>(Index{{entries.begin(), entries.end()}});
  }

  Locator::~Locator() = default;

  void Locator::for_each_node_over(const mesh::Coordinates &point, const Visit &visit) const
  {
    std::vector<Index::Entry> stacks;
    index->tree.query(boost::geometry::index::intersects(PlanPoint(point[0], point[1])), std::back_inserter(stacks));
    for (const auto &[box, first] : stacks)
    {
      const std::array<double, 4> weights = plan_weights(cells.cells[cells.cell_of_node[first]], cells.vertices, point);
      if (*std::min_element(weights.begin(), weights.end()) < -1e-6)
        continue;
      for (unsigned int node = first; node < grid.n_nodes(); node += grid.n_stacks())
        if (const unsigned int cell = cells.cell_of_node[node]; cell != GridMesh::no_cell)
        {
          const auto [bottom, top] = bottom_and_top(cells.cells[cell], cells.vertices, weights);
          visit(node, bottom, top);
        }
    }
  }

  std::optional<unsigned int> Locator::node_at(const mesh::Coordinates &point) const
  {
    std::optional<unsigned int> nearest;
    double least = std::numeric_limits<double>::max();
    for_each_node_over(point,
                       [&](const unsigned int node, const double bottom, const double top)
                       {
                         if (const double outside =
                               std::max(bottom - point[2], point[2] - top) / std::abs(top - bottom);
                             outside < least)
                           std::tie(least, nearest) = std::pair(outside, node);
                       });
    return nearest;
  }

  mesh::Coordinates Locator::in_mesh(const mesh::Coordinates &point) const
  {
    mesh::Coordinates moved = point;
    for_each_node_over(point,
                       [&](const unsigned int node, const double bottom, const double top)
                       {
                         if (const double depth = (grid.top(node) - point[2]) / grid.thickness(node);
                             depth >= 0 && depth <= 1)
                           moved[2] = top - depth * (top - bottom);
                       });
    return moved;
  }
} // namespace ventcel::modflow
