#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ventcel
{
  /// Water that enters or leaves inside cells. What leaves takes the cell's own concentration.
  struct WaterSource
  {
    /// Says which part of the Problem gives the concentration of the water that enters, for each species anew.
    enum class Kind
    {
      material, ///< Material::inflow_value
      well,     ///< Well::value and factor
      package,  ///< Package::value or auxiliary, and factor
      storage,  ///< none: the water of a changing pore volume has the cell's own concentration
      imbalance ///< likewise, for what a flow from elsewhere lacks to balance
    };

    Kind kind = Kind::well;
    unsigned int number = 0; ///< among those of its kind
    std::string name;        ///< of its section: "Well W"

    std::vector<unsigned int> cells; ///< they may repeat
    std::vector<double> rates;       ///< volume per time into each of them

    /// By folded name, a value for each of them. A list may end early, where no more water enters.
    std::map<std::string, std::vector<double>> auxiliaries = {};

    bool operator==(const WaterSource &other) const
    {
      return kind == other.kind && number == other.number && cells == other.cells && rates == other.rates &&
             auxiliaries == other.auxiliaries;
    }
  };

  /// The water of one period, wherever it comes from; see FlowSource. Every rank holds all of it.
  /// In each cell, the sum of `flows` is the sum of the sources' rates.
  struct Flow
  {
    std::vector<double> flows;      ///< the water that leaves through each cell's faces, at Mesh::index()
    std::vector<double> heads;      ///< for each cell; empty if they are not known
    std::vector<double> face_heads; ///< at Mesh::index(); likewise
    std::vector<WaterSource> sources;
    std::vector<std::string> warnings;

    /// For each cell, the volume of saturated ground that it stands for, over its own; empty if that is always 1.
    /// It holds at `filling_time`. Before that, the cell also has the water that it is still to release from storage.
    std::vector<double> fillings;
    double filling_time = 0;

    /// For each cell, all the ground that it stands for, wet or dry; empty if that is its own volume.
    std::vector<double> volumes;

    /// For each cell, the part of its release from storage that the water table's movement gives; empty if there is
    /// none.
    std::vector<double> yields;

    /// For output: each cell's saturation as the flow's own model has it. Empty with `fillings`.
    std::vector<double> saturations;

    /// For output: the names by which that model knows its cells, each with a number for each cell. May be null.
    using Labels = std::vector<std::pair<std::string, std::vector<unsigned int>>>;
    std::shared_ptr<const Labels> labels;

    /// If the flows are those of Material::velocity: the time at which that was taken.
    std::optional<double> formula_time;

    bool has_storage() const
    {
      const auto stores = [](const WaterSource &source)
      { return source.kind == WaterSource::Kind::storage && !source.cells.empty(); };
      return std::any_of(sources.begin(), sources.end(), stores);
    }

    /// The most that passes a face.
    double largest() const
    {
      double most = 0;
      for (const double flow : flows)
        most = std::max(most, std::abs(flow));
      return most;
    }

    /// The water that the sources add to each cell.
    std::vector<double> net_sources(const unsigned int n_cells) const
    {
      std::vector<double> sums(n_cells);
      for (const WaterSource &source : sources)
        for (std::size_t i = 0; i < source.cells.size(); ++i)
          sums[source.cells[i]] += source.rates[i];
      return sums;
    }
  };
} // namespace ventcel
