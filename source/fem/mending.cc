#include <ventcel/fem/mending.h>

#include <map>
#include <utility>

namespace ventcel
{
  namespace
  {
    class Mender
    {
    public:
      Mender(std::vector<double> &cell_means, const ValueRange &data_bounds, const MendedCells &all_cells)
        : means(cell_means)
        , bounds(data_bounds)
        , cells(all_cells)
        , gains(means.size())
        , is_gaining(means.size())
      {
      }

      /// Brings a cell to the bounds, and gives the mass that it had beyond them.
      double take_excess(const unsigned int cell)
      {
        const double before = std::exchange(means[cell], bounds.clip(means[cell]));
        return cells.capacities[cell] * (before - means[cell]);
      }

      /// All cells act at once, so that their order does not count. Gives those that have received something.
      std::vector<unsigned int> sweep(const std::vector<unsigned int> &suspects, const double negligible)
      {
        std::vector<std::pair<unsigned int, double>> excesses;
        for (const unsigned int cell : suspects)
          if (const double excess = take_excess(cell); std::abs(excess) > negligible)
            excesses.emplace_back(cell, excess);
          else if (excess != 0)
            rests[cells.materials[cell]] += excess;
        for (const auto &[cell, excess] : excesses)
          hand_on(cell, excess);

        for (const unsigned int cell : gaining)
        {
          means[cell] += std::exchange(gains[cell], 0) / cells.capacities[cell];
          is_gaining[cell] = false;
        }
        return std::exchange(gaining, {});
      }

      /// Among the cells of the material that it came from, and then among all. Only then do clean and saturated cells
      /// get any.
      double spread_rests()
      {
        double rest = 0;
        for (const auto &own : rests)
          rest += spread(own.second, [&](const unsigned int cell)
                         { return cells.materials[cell] == own.first ? offer(cell, own.second) : 0; });
        rest = spread(rest, [&](const unsigned int cell) { return offer(cell, rest); });
        return spread(rest, [&](const unsigned int cell) { return room(cell, rest); });
      }

    private:
      /// For mass of this sign.
      double room(const unsigned int cell, const double excess) const
      {
        return cells.capacities[cell] * (excess > 0 ? bounds.high - means[cell] : means[cell] - bounds.low);
      }

      /// How far a cell has come from the other bound. So solute is never handed across a barrier to a cell that has
      /// none.
      double likeness(const unsigned int cell, const double excess) const
      {
        const double width = bounds.high - bounds.low;
        return std::isfinite(width) && width > 0
                 ? (excess > 0 ? means[cell] - bounds.low : bounds.high - means[cell]) / width
                 : 1;
      }

      double offer(const unsigned int cell, const double excess) const
      {
        return room(cell, excess) * likeness(cell, excess);
      }

      void hand_on(const unsigned int cell, double excess)
      {
        neighbours.clear();
        cells.list_neighbours(cell, neighbours);
        const auto is_foreign = [&](const unsigned int other)
        { return cells.materials[other] != cells.materials[cell]; };
        neighbours.erase(std::remove_if(neighbours.begin(), neighbours.end(), is_foreign), neighbours.end());

        excess -= share_out(excess, true, [&](const unsigned int other) { return offer(other, excess); });
        excess -= share_out(
          excess, false, [&](const unsigned int other) { return cells.capacities[other] * likeness(other, excess); });
        if (excess != 0)
          rests[cells.materials[cell]] += excess;
      }

      /// Gives all cells parts of a mass, up to what they offer, and returns what is left.
      template <typename Offer>
      double spread(const double mass, const Offer &offered)
      {
        double total = 0;
        for (unsigned int cell = 0; cell < means.size() && mass != 0; ++cell)
          total += offered(cell);
        if (!(total > 0))
          return mass;

        const double share = std::clamp(mass / total, -1., 1.);
        for (unsigned int cell = 0; cell < means.size(); ++cell)
          if (const double part = offered(cell); part > 0)
            means[cell] = bounds.clip(means[cell] + share * part / cells.capacities[cell]);
        return std::abs(share) < 1 ? 0 : mass - share * total;
      }

      /// Gives the neighbours parts of a mass in proportion to their weights, and returns how much.
      template <typename Weight>
      double share_out(const double mass, const bool up_to_weights, const Weight &weight)
      {
        if (mass == 0)
          return 0;
        double total = 0;
        for (const unsigned int other : neighbours)
          total += weight(other);
        if (!(total > 0))
          return 0;

        const double given = up_to_weights ? std::clamp(mass, -total, total) : mass;
        for (const unsigned int other : neighbours)
          if (const double part = weight(other); part > 0)
          {
            gains[other] += given * (part / total);
            if (!std::exchange(is_gaining[other], true))
              gaining.push_back(other);
          }
        return given;
      }

      std::vector<double> &means;
      const ValueRange bounds;
      const MendedCells &cells;

      std::map<unsigned int, double> rests; ///< by material
      std::vector<double> gains;
      std::vector<unsigned char> is_gaining;
      std::vector<unsigned int> gaining;
      std::vector<unsigned int> neighbours;
    };
  } // namespace

  Mending mend(std::vector<double> &means, const ValueRange &bounds, const MendedCells &cells)
  {
    Mending result;
    std::vector<unsigned int> suspects;
    double worst = 0;
    for (unsigned int cell = 0; cell < means.size(); ++cell)
    {
      const double excess = cells.capacities[cell] * std::abs(means[cell] - bounds.clip(means[cell]));
      result.held += cells.capacities[cell] * std::abs(means[cell]);
      result.moved += excess;
      result.worst_cell = excess > worst ? cell : result.worst_cell;
      worst = std::max(worst, excess);
      if (means[cell] != bounds.clip(means[cell]))
        suspects.push_back(cell);
    }
    if (suspects.empty() || !std::isfinite(result.held))
      return result;

    constexpr unsigned int most_sweeps = 50;
    Mender mender(means, bounds, cells);
    for (unsigned int n = 0; !suspects.empty(); ++n)
      suspects = mender.sweep(suspects, n < most_sweeps ? 1e-7 * result.held / double(means.size()) : HUGE_VAL);
    result.unplaced = std::abs(mender.spread_rests());
    return result;
  }
} // namespace ventcel
