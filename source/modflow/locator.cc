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
    using TreePoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using TreeBox = boost::geometry::model::box<TreePoint>;

    /// So far beside a polygon, in its widths, a point with rounded coordinates still counts as in it.
    constexpr double plan_margin = 1e-3;

    TreeBox box_around(const mesh::Polygon &polygon)
    {
      mesh::PlanPoint low = polygon.front(), high = low;
      for (const mesh::PlanPoint &corner : polygon)
        for (unsigned int d = 0; d < 2; ++d)
        {
          low[d] = std::min(low[d], corner[d]);
          high[d] = std::max(high[d], corner[d]);
        }
      const double margin = plan_margin * (high[0] - low[0] + high[1] - low[1]);
      return {{low[0] - margin, low[1] - margin}, {high[0] + margin, high[1] + margin}};
    }

    /// The weights of the vertices of a cell's bottom that give a point's x and y.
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
      return {}; // it converges inside a convex cell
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

  struct Locator::Index
  {
    /// The cells of the stacks whose boxes meet this one.
    std::vector<unsigned int> cells_meeting(const TreeBox &box) const
    {
      std::vector<Entry> entries;
      tree.query(boost::geometry::index::intersects(box), std::back_inserter(entries));
      std::vector<unsigned int> found;
      for (const auto &[its_box, stack] : entries)
        found.insert(found.end(), cells[stack].begin(), cells[stack].end());
      return found;
    }

    using Entry = std::pair<TreeBox, unsigned int>;
    boost::geometry::index::rtree<Entry, boost::geometry::index::linear<16>> tree;

    // For each stack.
    std::vector<std::vector<unsigned int>> cells;
    std::vector<mesh::Polygon> polygons;
  };

  Locator::Locator(const Grid &model_grid, const GridMesh &grid_mesh)
    : grid(model_grid)
    , cells(grid_mesh)
  {
    Index made;
    made.cells.resize(grid.outlines.size());
    made.polygons.resize(grid.outlines.size());
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      made.cells[grid.nodes[cells.node_of_cell[cell]].stack].push_back(cell);

    std::vector<Index::Entry> entries;
    for (unsigned int stack = 0; stack < made.cells.size(); ++stack)
      if (!made.cells[stack].empty())
        entries.emplace_back(box_around(made.polygons[stack] = grid.polygon(stack)), stack);
    made.tree = {entries.begin(), entries.end()};
    index = std::make_unique<const Index>(std::move(made));
  }

  Locator::~Locator() = default;

  Locator::Crossing Locator::cross(const unsigned int cell, const mesh::Coordinates &point) const
  {
    const Node &node = grid.nodes[cells.node_of_cell[cell]];
    const double beside = -mesh::depth_in(index->polygons[node.stack], {point[0], point[1]}) / std::sqrt(node.area);
    if (cells.free || beside > plan_margin)
      return {cell, beside, node.bottom, node.top};

    const mesh::Cell &shape = cells.plain.cells[cell];
    const auto [bottom, top] =
      bottom_and_top(shape, cells.plain.vertices, plan_weights(shape, cells.plain.vertices, point));
    return {cell, top > bottom ? beside : HUGE_VAL, bottom, top};
  }

  std::vector<Locator::Crossing> Locator::crossings(const mesh::Coordinates &point) const
  {
    std::vector<Crossing> found;
    for (const unsigned int cell : index->cells_meeting({{point[0], point[1]}, {point[0], point[1]}}))
      if (const Crossing crossing = cross(cell, point); crossing.beside <= plan_margin)
        found.push_back(crossing);
    return found;
  }

  std::optional<unsigned int> Locator::cell_at(const mesh::Coordinates &point) const
  {
    // Points mostly come cell by cell, and only one cell has a point well inside.
    thread_local unsigned int latest = 0;
    for (const unsigned int guess : {latest, latest + 1})
      if (guess < cells.n_cells() && cross(guess, point).outside(point[2]) < -plan_margin)
        return latest = guess;

    const std::vector<Crossing> found = crossings(point);
    if (found.empty())
      return {};
    const auto is_nearer = [&](const Crossing &a, const Crossing &b)
    { return a.outside(point[2]) < b.outside(point[2]); };
    return latest = std::min_element(found.begin(), found.end(), is_nearer)->cell;
  }

  std::vector<unsigned int> Locator::cells_over(const mesh::Coordinates &point) const
  {
    const std::vector<Crossing> found = crossings(point);
    const bool is_inside = std::any_of(found.begin(), found.end(), [](const Crossing &c) { return c.beside < 0; });
    std::vector<unsigned int> over;
    for (const Crossing &crossing : found)
      if (crossing.beside < 0 || !is_inside)
        over.push_back(crossing.cell);
    return over;
  }

  std::vector<unsigned int> Locator::cells_near(const mesh::Coordinates &lower, const mesh::Coordinates &upper) const
  {
    return index->cells_meeting({{lower[0], lower[1]}, {upper[0], upper[1]}});
  }

  mesh::Coordinates Locator::in_mesh(const mesh::Coordinates &point) const
  {
    for (const unsigned int cell : cells.free ? std::vector<unsigned int>() : cells_over(point))
    {
      const Node &node = grid.nodes[cells.node_of_cell[cell]];
      if (const double depth = (node.top - point[2]) / node.thickness(); depth >= 0 && depth <= 1)
      {
        const Crossing crossing = cross(cell, point);
        return {point[0], point[1], crossing.top - depth * (crossing.top - crossing.bottom)};
      }
    }
    return point;
  }
} // namespace ventcel::modflow
