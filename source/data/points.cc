#include <ventcel/base/input_error.h>
#include <ventcel/base/place_text.h>
#include <ventcel/base/text.h>
#include <ventcel/data/delaunay.h>
#include <ventcel/data/value_bounds.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

namespace ventcel::data
{
  namespace
  {
    void require_one_value(const Place &place, const double first, const double second)
    {
      if (first != second && !(std::isnan(first) && std::isnan(second)))
        throw InputError("there are two values at " + place_text(place, place[2] == 0 ? 2 : 3) + ": " +
                         rounded_text(first, 8) + " and " + rounded_text(second, 8) + ".");
    }

    /// Whether most points have a neighbour along each axis, which boreholes and staggered samples have not.
    bool is_coherent(const Lattice &lattice, const std::vector<bool> &is_set, const std::size_t n_points)
    {
      std::size_t stride = 1;
      for (const std::vector<double> &nodes : lattice.nodes)
        if (!nodes.empty())
        {
          std::size_t n_pairs = 0;
          for (std::size_t i = 0; i < is_set.size(); ++i)
            n_pairs += is_set[i] && i / stride % nodes.size() + 1 < nodes.size() && is_set[i + stride];
          if (4 * n_pairs < n_points)
            return false;
          stride *= nodes.size();
        }
      return true;
    }

    /// Nothing unless the points fill a lattice, or are many and fill a quarter of one, as a raster with gaps does.
    std::optional<Lattice> as_lattice(const Points &points)
    {
      const std::size_t n = points.places.size(), most_nodes = n < 100 ? n : 4 * n;
      std::array<std::unordered_set<double>, 3> coordinates;
      for (const Place &place : points.places)
      {
        for (unsigned int d = 0; d < 3; ++d)
          coordinates[d].insert(place[d]);
        if (coordinates[0].size() * coordinates[1].size() * coordinates[2].size() > most_nodes)
          return std::nullopt;
      }

      Lattice lattice;
      for (unsigned int d = 0; d < 3; ++d)
        if (coordinates[d].size() > 1)
        {
          lattice.nodes[d].assign(coordinates[d].begin(), coordinates[d].end());
          std::sort(lattice.nodes[d].begin(), lattice.nodes[d].end());
        }
      lattice.values.assign(coordinates[0].size() * coordinates[1].size() * coordinates[2].size(), NAN);
      std::vector<bool> is_set(lattice.values.size());
      for (std::size_t i = 0; i < n; ++i)
      {
        std::size_t index = 0;
        for (unsigned int d = 3; d-- > 0;)
        {
          const std::vector<double> &nodes = lattice.nodes[d];
          index = index * coordinates[d].size() +
                  (std::lower_bound(nodes.begin(), nodes.end(), points.places[i][d]) - nodes.begin());
        }
        if (is_set[index])
          require_one_value(points.places[i], lattice.values[index], points.values[i]);
        is_set[index] = true;
        lattice.values[index] = points.values[i];
      }
      if (const std::size_t n_set = std::count(is_set.begin(), is_set.end(), true);
          !is_coherent(lattice, is_set, n_set))
        return std::nullopt;
      return lattice;
    }

    /// Points that form no lattice, in coordinates from their lowest corner along the axes in which they differ.
    class Scattered
    {
    public:
      explicit Scattered(Points given)
        : points(std::move(given))
      {
        require_distinct_places();
        for (unsigned int d = 0; d < 3; ++d)
        {
          const auto [lowest, highest] = std::minmax_element(
            points.places.begin(), points.places.end(), [d](const Place &a, const Place &b) { return a[d] < b[d]; });
          if ((*lowest)[d] < (*highest)[d])
            axes.push_back({d, (*lowest)[d], (*highest)[d] - (*lowest)[d]});
        }
        for (Place &place : points.places)
          place = local(place);
        find_slabs();
        tree.emplace(points.places);
      }

      bool covers(const Place &place) const
      {
        const Place inside = local(place);
        return std::all_of(slabs.begin(), slabs.end(),
                           [&](const Slab &slab)
                           { return slab.height(inside) >= slab.low && slab.height(inside) <= slab.high; });
      }

      double value(const Place &place, const bool linear) const
      {
        const double nearest = points.values[tree->nearest(local(place), 1).front()];
        if (!linear || std::isnan(nearest))
          return nearest;
        double extent = 0, sum = 0, weights = 0;
        for (const Axis &axis : axes)
          extent += axis.extent;
        for (const auto &[point, weight] : delaunay_weights(points.places, *tree, axes.size(), extent, local(place)))
          if (!std::isnan(points.values[point]))
          {
            sum += weight * points.values[point];
            weights += weight;
          }
        return weights > 0 ? sum / weights : nearest;
      }

      Enclosure range(const VariableRanges &box) const
      {
        ValueRange inside;
        if (follows_place(box))
          for (const unsigned int point : tree->within({local(corners_of(box)[0]), local(corners_of(box)[1])}))
            inside.include(points.values[point]);
        return around(all, inside);
      }

    private:
      struct Axis
      {
        unsigned int number;
        double origin, extent;
      };

      /// The points lie between two planes with this normal.
      struct Slab
      {
        Place normal{};
        double low = HUGE_VAL, high = -HUGE_VAL;

        double height(const Place &p) const { return normal[0] * p[0] + normal[1] * p[1] + normal[2] * p[2]; }
      };

      Place local(const Place &place) const
      {
        Place result{};
        for (std::size_t d = 0; d < axes.size(); ++d)
          result[d] = place[axes[d].number] - axes[d].origin;
        return result;
      }

      void require_distinct_places() const
      {
        std::vector<std::pair<double, unsigned int>> order(points.places.size());
        for (unsigned int i = 0; i < order.size(); ++i)
          order[i] = {points.places[i][0], i};
        std::sort(order.begin(), order.end(),
                  [&](const auto &a, const auto &b) {
                    return a.first != b.first ? a.first < b.first : points.places[a.second] < points.places[b.second];
                  });
        for (std::size_t i = 1; i < order.size(); ++i)
          if (const unsigned int a = order[i - 1].second, b = order[i].second;
              order[i - 1].first == order[i].first && points.places[a] == points.places[b])
            require_one_value(points.places[a], points.values[a], points.values[b]);
      }

      /// Slabs along the edges and diagonals of the bounding box stand in for the hull.
      void find_slabs()
      {
        const double spacing = std::pow(double(points.places.size()), -1. / double(axes.size())); // over the extent
        for (int code = 14; code < 27; ++code)
        {
          const std::array<int, 3> direction = {code / 9 - 1, code / 3 % 3 - 1, code % 3 - 1};
          if (std::any_of(direction.begin() + axes.size(), direction.end(), [](const int sign) { return sign != 0; }))
            continue;
          Slab &slab = slabs.emplace_back();
          double margin = 0;
          for (std::size_t d = 0; d < axes.size(); ++d)
          {
            slab.normal[d] = direction[d] / axes[d].extent;
            margin += std::abs(direction[d]) * spacing;
          }
          for (const Place &place : points.places)
          {
            slab.low = std::min(slab.low, slab.height(place) - margin);
            slab.high = std::max(slab.high, slab.height(place) + margin);
          }
        }
      }

      Points points;
      ValueRange all = range_of(points.values);
      std::vector<Axis> axes;
      std::vector<Slab> slabs;
      std::optional<NeighbourTree> tree;
    };

    /// Points on a line along x or y cover a strip that is as wide on each side as they are long.
    std::function<bool(const Place &)> strip_around(const Points &points)
    {
      std::array<double, 2> extents{};
      for (const Place &place : points.places)
        for (unsigned int d = 0; d < 2; ++d)
          extents[d] = std::max(extents[d], std::abs(place[d] - points.places.front()[d]));
      if (!points.has_plan || (extents[0] > 0) == (extents[1] > 0))
        return {};
      const unsigned int across = extents[0] > 0 ? 1 : 0;
      return [across, line = points.places.front()[across], reach = extents[1 - across]](const Place &place)
      { return std::abs(place[across] - line) <= reach; };
    }
  } // namespace

  Lookup point_lookup(Points points, const bool linear, const bool anywhere)
  {
    if (const auto covers = strip_around(points); covers && !anywhere)
    {
      points.has_plan = false;
      const Lookup along = point_lookup(std::move(points), linear);
      return {[covers, along](const Place &place) { return covers(place) ? along(place) : NAN; }, along.bounds};
    }
    std::optional<Lattice> lattice = as_lattice(points);
    if (lattice && !anywhere)
      return lattice_lookup(std::move(*lattice), linear);
    if (lattice && lattice->values.size() == points.values.size())
    {
      std::array<Place, 2> box{};
      for (unsigned int d = 0; d < 3; ++d)
        if (!lattice->nodes[d].empty())
          std::tie(box[0][d], box[1][d]) = std::pair(lattice->nodes[d].front(), lattice->nodes[d].back());
      return [box, inside = lattice_lookup(std::move(*lattice), linear)](Place place)
      {
        for (unsigned int d = 0; d < 3; ++d)
          place[d] = std::clamp(place[d], box[0][d], box[1][d]);
        return inside(place);
      };
    }
    const auto scattered = std::make_shared<const Scattered>(std::move(points));
    return {[scattered, linear, anywhere](const Place &place)
            { return anywhere || scattered->covers(place) ? scattered->value(place, linear) : NAN; },
            [scattered](const VariableRanges &box) { return scattered->range(box); }};
  }
} // namespace ventcel::data
