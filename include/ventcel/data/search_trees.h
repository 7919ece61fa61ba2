#pragma once

#include <ventcel/data/samples.h>

#include <memory>

/// Boost's R-trees, kept out of the headers because they are slow to compile. Copies share one tree.
namespace ventcel::data
{
  class NeighbourTree
  {
  public:
    explicit NeighbourTree(const std::vector<Place> &points);

    /// The numbers of the `count` points nearest to a place, or of all, in no order.
    std::vector<unsigned int> nearest(const Place &place, unsigned int count) const;

    /// The numbers of those in a box, in no order.
    std::vector<unsigned int> within(const std::array<Place, 2> &box) const;

  private:
    struct Tree;
    std::shared_ptr<const Tree> tree;
  };

  class BoxTree
  {
  public:
    /// Each box by its lowest and its highest corner.
    explicit BoxTree(const std::vector<std::array<Place, 2>> &boxes);

    /// The numbers of the boxes that hold a place, in increasing order.
    std::vector<unsigned int> holding(const Place &place) const;

    /// Of those that meet a box, in no order.
    std::vector<unsigned int> meeting(const std::array<Place, 2> &box) const;

  private:
    struct Tree;
    std::shared_ptr<const Tree> tree;
  };
} // namespace ventcel::data
