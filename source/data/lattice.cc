#include <ventcel/data/samples.h>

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
  } // namespace

  Lookup lattice_lookup(Lattice lattice, const bool linear)
  {
    return [shared = std::make_shared<const Lattice>(std::move(lattice)), linear](const Place &place)
    { return value_in_lattice(*shared, linear, place); };
  }
} // namespace ventcel::data
