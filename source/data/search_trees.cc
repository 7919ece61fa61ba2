#include <ventcel/data/search_trees.h>

#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost.Geometry 1.74 includes one of Boost's own

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ventcel::data
{
  namespace
  {
    namespace geometry = boost::geometry;
    using TreePoint = geometry::model::point<double, 3, geometry::cs::cartesian>;
    using TreeBox = geometry::model::box<TreePoint>;

    template <typename Shape>
    using Rtree = geometry::index::rtree<std::pair<Shape, unsigned int>, geometry::index::linear<16>>;

    TreePoint in_tree(const Place &place)
    {
      return {place[0], place[1], place[2]};
    }

    TreeBox in_tree(const std::array<Place, 2> &box)
    {
      return {in_tree(box[0]), in_tree(box[1])};
    }

    template <typename Item>
    auto packed(const std::vector<Item> &items)
    {
      using Shape = decltype(in_tree(items[0]));
      std::vector<std::pair<Shape, unsigned int>> entries;
      entries.reserve(items.size());
      for (const Item &item : items)
        entries.emplace_back(in_tree(item), entries.size());
      return Rtree<Shape>(entries);
    }

    template <typename Shape, typename Predicate>
    std::vector<unsigned int> numbers_found(const Rtree<Shape> &tree, const Predicate &predicate)
    {
      std::vector<std::pair<Shape, unsigned int>> entries;
      tree.query(predicate, std::back_inserter(entries));
      std::vector<unsigned int> numbers;
      numbers.reserve(entries.size());
      for (const auto &entry : entries)
        numbers.push_back(entry.second);
      return numbers;
    }
  } // namespace

  struct NeighbourTree::Tree
  {
    Rtree<TreePoint> points;
  };

  NeighbourTree::NeighbourTree(const std::vector<Place> &points)
    : tree(std::make_shared<const Tree>(Tree{packed(points)}))
  {
  }

  std::vector<unsigned int> NeighbourTree::nearest(const Place &place, const unsigned int count) const
  {
    return numbers_found(tree->points, geometry::index::nearest(in_tree(place), count));
  }

  std::vector<unsigned int> NeighbourTree::within(const std::array<Place, 2> &box) const
  {
    return numbers_found(tree->points, geometry::index::intersects(in_tree(box)));
  }

  struct BoxTree::Tree
  {
    Rtree<TreeBox> boxes;
  };

  BoxTree::BoxTree(const std::vector<std::array<Place, 2>> &boxes)
    : tree(std::make_shared<const Tree>(Tree{packed(boxes)}))
  {
  }

  std::vector<unsigned int> BoxTree::meeting(const std::array<Place, 2> &box) const
  {
    return numbers_found(tree->boxes, geometry::index::intersects(in_tree(box)));
  }

  std::vector<unsigned int> BoxTree::holding(const Place &place) const
  {
    std::vector<unsigned int> numbers = numbers_found(tree->boxes, geometry::index::intersects(in_tree(place)));
    std::sort(numbers.begin(), numbers.end());
    return numbers;
  }
} // namespace ventcel::data
