#include <ventcel/data/samples.h>
#include <ventcel/data/value_bounds.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace ventcel::data
{
  namespace
  {
    /// The two nodes around a coordinate along one axis, the nearer first.
    struct Bracket
    {
      std::array<std::size_t, 2> nodes{};
      double far_weight = 0; ///< up to 1/2
      bool is_covered = true;
    };

    /// Places this close to the edge of a cell, over its width, count as on it. Files round their coordinates.
    constexpr double edge_tolerance = 1e-5;

    Bracket bracket(const std::vector<double> &nodes, const double lone_width, const double x)
    {
      if (nodes.empty())
        return {};
      const std::size_t last = nodes.size() - 1;
      if (!(x > nodes.front() && x < nodes.back()))
      {
        const std::size_t end = x <= nodes.front() ? 0 : last;
        const double width = last == 0 ? lone_width : std::abs(nodes[end] - nodes[end == 0 ? 1 : last - 1]);
        return {{end, end}, 0, std::abs(x - nodes[end]) <= (0.5 + edge_tolerance) * width};
      }
      const std::size_t upper = std::upper_bound(nodes.begin(), nodes.end(), x) - nodes.begin();
      const double weight = (x - nodes[upper - 1]) / (nodes[upper] - nodes[upper - 1]);
      return weight < 0.5 ? Bracket{{upper - 1, upper}, weight} : Bracket{{upper, upper - 1}, 1 - weight};
    }

    double value_in_lattice(const Lattice &lattice, const bool linear, const Place &place)
    {
      std::array<Bracket, 3> around;
      for (unsigned int d = 0; d < 3; ++d)
        if (!(around[d] = bracket(lattice.nodes[d], lattice.lone_width[d], place[d])).is_covered)
          return NAN;

      double sum = 0, weights = 0;
      bool has_data = false; // in a cell that holds the place
      for (unsigned int corner = 0; corner < 8; ++corner)
      {
        std::size_t index = 0;
        double weight = 1;
        bool holds_place = true;
        for (unsigned int d = 3; d-- > 0;)
        {
          const unsigned int far = corner >> d & 1;
          index = index * std::max<std::size_t>(lattice.nodes[d].size(), 1) + around[d].nodes[far];
          weight *= far ? around[d].far_weight : 1 - around[d].far_weight;
          holds_place = holds_place && (!far || around[d].far_weight > 0.5 - edge_tolerance);
        }
        const double value = lattice.values[index];
        if (std::isnan(value))
          continue;
        if (holds_place && !linear)
          return value;
        has_data = has_data || holds_place;
        sum += weight * value;
        weights += weight;
      }
      return has_data ? sum / weights : NAN;
    }

    /// The first and the last node that count between two coordinates.
    std::array<std::size_t, 2> nodes_between(const std::vector<double> &nodes, const bool linear,
                                             const Enclosure &range)
    {
      const std::array<std::size_t, 2> first = bracket(nodes, 0, range.low).nodes,
                                       last = bracket(nodes, 0, range.high).nodes;
      return {linear ? std::min(first[0], first[1]) : first[0], linear ? std::max(last[0], last[1]) : last[0]};
    }

    Enclosure lattice_range(const Lattice &lattice, const bool linear, const VariableRanges &box)
    {
      std::array<std::array<std::size_t, 2>, 3> spans{};
      double most_spacings = 0;
      for (unsigned int d = 0; d < 3; ++d)
        if (const std::vector<double> &nodes = lattice.nodes[d];
            (spans[d] = nodes_between(nodes, linear, box[d]))[1] > spans[d][0] + 1)
          most_spacings = std::max(most_spacings, box[d].width() / (nodes[spans[d][0] + 1] - nodes[spans[d][0]]));

      const std::size_t nx = std::max<std::size_t>(lattice.nodes[0].size(), 1),
                        ny = std::max<std::size_t>(lattice.nodes[1].size(), 1);
      ValueRange range;
      for (std::size_t k = spans[2][0]; k <= spans[2][1]; ++k)
        for (std::size_t j = spans[1][0]; j <= spans[1][1]; ++j)
          for (std::size_t i = spans[0][0]; i <= spans[0][1]; ++i)
            range.include(lattice.values[(k * ny + j) * nx + i]);

      // A linear one has only kinks, which Gauss points follow well enough over half a spacing.
      return with_swing(range, linear ? 4 * most_spacings : Enclosure::rough);
    }
  } // namespace

  Lookup lattice_lookup(Lattice lattice, const bool linear)
  {
    const auto shared = std::make_shared<const Lattice>(std::move(lattice));
    return {[shared, linear](const Place &place) { return value_in_lattice(*shared, linear, place); },
            [shared, linear, all = range_of(shared->values)](const VariableRanges &box)
            { return follows_place(box) ? lattice_range(*shared, linear, box) : unfollowed(all); }};
  }
} // namespace ventcel::data
