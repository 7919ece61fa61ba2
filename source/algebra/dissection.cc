#include <ventcel/algebra/dissection.h>
#include <ventcel/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// A leaf holds its elements' own unknowns densely, so it gets about a dozen of them at most.
    unsigned int elements_in_leaf(const unsigned int n_own)
    {
      unsigned int n = 8;
      while (n > 1 && n * n_own > 12)
        n /= 2;
      return n;
    }

    struct Placed
    {
      Box box;
      unsigned int element;
    };

    /// The axis along which the elements lie in most layers, and that number.
    std::pair<unsigned int, double> longest_axis(const Placed *begin, const Placed *end)
    {
      std::array<float, 3> low, high;
      std::array<double, 3> total_width{};
      low.fill(std::numeric_limits<float>::max());
      high.fill(std::numeric_limits<float>::lowest());
      for (const Placed *placed = begin; placed != end; ++placed)
        for (unsigned int d = 0; d < 3; ++d)
        {
          low[d] = std::min(low[d], placed->box.centre[d] - placed->box.width[d] / 2);
          high[d] = std::max(high[d], placed->box.centre[d] + placed->box.width[d] / 2);
          total_width[d] += placed->box.width[d];
        }

      std::pair<unsigned int, double> longest(0, 2.);
      for (unsigned int d = 3; d-- > 0;)
        if (high[d] > low[d] && total_width[d] > 0)
          if (const double layers = std::round((high[d] - low[d]) * (end - begin) / total_width[d]);
              layers >= longest.second)
            longest = {d, layers};
      return longest;
    }

    /// Reorders the elements and returns the first one of the second half.
    Placed *halve(Placed *begin, Placed *end)
    {
      const std::ptrdiff_t n = end - begin;
      const auto [axis, layers] = longest_axis(begin, end);

      // Multiples of four layers give leaves and separators that fill the kernels' blocks of four rows.
      const double lower_layers = layers > 4 ? 4 * std::round(layers / 8) : std::ceil(layers / 2);
      Placed *middle = begin + std::clamp<std::ptrdiff_t>(std::llround(n * lower_layers / layers), 1, n - 1);
      std::nth_element(begin, middle, end,
                       [d = axis](const Placed &a, const Placed &b) { return a.box.centre[d] < b.box.centre[d]; });

      // A cut through the middle of a layer would be jagged.
      const float limit = middle->box.centre[axis] - middle->box.width[axis] / 64;
      Placed *layer = std::partition(begin, middle, [&, d = axis](const Placed &a) { return a.box.centre[d] < limit; });
      return layer - begin > n / 4 ? layer : middle;
    }

    /// Appends the subtree of these elements to `nodes`, with children numbered from the start of `nodes`.
    void dissect(Placed *all, const unsigned int begin, const unsigned int end, const unsigned int leaf_size,
                 std::vector<Dissection::Node> &nodes)
    {
      Dissection::Node node;
      node.first_element = begin;
      node.end_element = end;
      if (end - begin > leaf_size)
      {
        const unsigned int middle = halve(all + begin, all + end) - all;
        std::vector<Dissection::Node> second;
        const bool on_threads = end - begin > 8192;
        if (on_threads)
          for_each_task(2,
                        [&](const std::size_t half) {
                          half == 0 ? dissect(all, begin, middle, leaf_size, nodes)
                                    : dissect(all, middle, end, leaf_size, second);
                        });
        else
          dissect(all, begin, middle, leaf_size, nodes);
        node.children[0] = nodes.size() - 1;

        if (!on_threads)
          dissect(all, middle, end, leaf_size, nodes);
        for (Dissection::Node moved : second)
        {
          if (!moved.is_leaf())
            for (unsigned int &child : moved.children)
              child += node.children[0] + 1;
          nodes.push_back(moved);
        }
        node.children[1] = nodes.size() - 1;
      }
      nodes.push_back(node);
    }

    /// For each unknown, the lowest node that holds all its elements.
    std::vector<unsigned int> eliminating_nodes(const ElementSystem &system, const Dissection &tree)
    {
      std::vector<unsigned int> parent(tree.nodes.size()), owner(system.n_unknowns(), invalid_index);
      for (unsigned int n = 0; n < tree.nodes.size(); ++n)
        if (!tree.nodes[n].is_leaf())
          parent[tree.nodes[n].children[0]] = parent[tree.nodes[n].children[1]] = n;

      for (unsigned int leaf = 0; leaf < tree.nodes.size(); ++leaf)
        if (tree.nodes[leaf].is_leaf())
          for (unsigned int k = tree.nodes[leaf].first_element; k < tree.nodes[leaf].end_element; ++k)
            for (unsigned int i = 0; i < system.size(tree.elements[k]); ++i)
            {
              // Leaves come in order, so the first ancestor that follows this leaf holds it.
              unsigned int &node = owner[system.unknowns_of(tree.elements[k])[i]];
              if (node == invalid_index)
                node = leaf;
              while (node < leaf)
                node = parent[node];
            }
      return owner;
    }

    void order_unknowns(const ElementSystem &system, Dissection &tree)
    {
      // A counting sort, with two buckets for each node: the skipped unknowns, then the others.
      std::vector<unsigned int> bucket = eliminating_nodes(system, tree), next(2 * tree.nodes.size() + 1);
      for (unsigned int unknown = 0; unknown < bucket.size(); ++unknown)
      {
        const bool skipped = system.auxiliary[unknown] && tree.nodes[bucket[unknown]].is_leaf();
        bucket[unknown] = 2 * bucket[unknown] + !skipped;
        ++next[bucket[unknown] + 1];
      }
      std::partial_sum(next.begin(), next.end(), next.begin());
      for (std::size_t n = 0; n < tree.nodes.size(); ++n)
      {
        tree.nodes[n].first_turn = next[2 * n];
        tree.nodes[n].n_skipped = next[2 * n + 1] - next[2 * n];
        tree.nodes[n].end_turn = next[2 * n + 2];
      }
      for (unsigned int &entry : bucket)
        entry = next[entry]++;
      tree.turn_of_unknown = std::move(bucket);
    }

    void collect_boundaries(const ElementSystem &system, Dissection &tree)
    {
      std::vector<unsigned int> turns;
      for (Dissection::Node &node : tree.nodes)
      {
        turns.clear();
        if (node.is_leaf())
        {
          for (unsigned int k = node.first_element; k < node.end_element; ++k)
            for (unsigned int i = 1; i < system.size(tree.elements[k]); ++i)
              if (const unsigned int turn = tree.turn_of_unknown[system.unknowns_of(tree.elements[k])[i]];
                  turn >= node.end_turn)
                turns.push_back(turn);
          std::sort(turns.begin(), turns.end());
          turns.erase(std::unique(turns.begin(), turns.end()), turns.end());
        }
        else
        {
          const Dissection::Node &a = tree.nodes[node.children[0]], &b = tree.nodes[node.children[1]];
          std::set_union(tree.boundary(a), tree.boundary(a) + a.n_boundary, tree.boundary(b),
                         tree.boundary(b) + b.n_boundary, std::back_inserter(turns));
          turns.erase(turns.begin(), turns.begin() + node.n_own());
        }
        node.first_boundary = tree.boundaries.size();
        node.n_boundary = turns.size();
        tree.boundaries.insert(tree.boundaries.end(), turns.begin(), turns.end());
      }
    }
  } // namespace

  Dissection::Dissection(const ElementSystem &system)
    : elements(system.n_elements())
  {
    std::vector<Placed> placed(elements.size());
    for (unsigned int element = 0; element < placed.size(); ++element)
      placed[element] = {system.boxes[element], element};
    dissect(placed.data(), 0, placed.size(), elements_in_leaf(system.n_own), nodes);
    std::transform(placed.begin(), placed.end(), elements.begin(), [](const Placed &p) { return p.element; });

    order_unknowns(system, *this);
    collect_boundaries(system, *this);
  }

  double estimated_factor_size(std::array<double, 3> cells, const UnknownCounts counts)
  {
    // A node with s own and m boundary unknowns keeps s (s + 2 m) numbers.
    std::array<double, 3> pieces = {1, 1, 1};
    for (double total = 0;;)
    {
      const double n = cells[0] * cells[1] * cells[2], n_nodes = pieces[0] * pieces[1] * pieces[2];
      double m = 0;
      for (unsigned int d = 0; d < 3; ++d)
        m += counts.face * 2 * n / cells[d] * (1 - 1 / pieces[d]);
      if (const double own = n * counts.cell; n <= 1.4 * elements_in_leaf(counts.cell))
        return total + n_nodes * own * (own + 2 * m);

      const auto axis = std::max_element(cells.begin(), cells.end()) - cells.begin();
      const double s = counts.face * n / cells[axis];
      total += n_nodes * s * (s + 2 * m);
      cells[axis] /= 2;
      pieces[axis] *= 2;
    }
  }

  double estimated_panel_bytes(const std::array<double, 3> &cells, const UnknownCounts counts)
  {
    const double widest_separator =
      counts.face * cells[0] * cells[1] * cells[2] / *std::max_element(cells.begin(), cells.end());
    return sizeof(double) * (estimated_factor_size(cells, counts) + 6 * widest_separator * widest_separator);
  }
} // namespace ventcel
