#include <ventcel/hybrid/darcy_equations.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel
{
  namespace
  {
    constexpr double infinity = std::numeric_limits<double>::infinity();

    /// Knuth's two-sum: a + b, and what it rounds off.
    std::pair<double, double> exact_sum(const double a, const double b)
    {
      const double sum = a + b, part_of_b = sum - a;
      return {sum, (a - (sum - part_of_b)) + (b - part_of_b)};
    }
  } // namespace

  void LongHeads::add(const double factor, const std::vector<double> &change)
  {
    for (std::size_t i = 0; i < high.size(); ++i)
    {
      const auto [sum, lost] = exact_sum(high[i], factor * change[i]);
      std::tie(high[i], low[i]) = exact_sum(sum, low[i] + lost);
    }
  }

  template <typename Visit>
  void DarcyEquations::for_each_side(const Visit &visit) const
  {
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      for (std::size_t i = mesh.index({cell, 0}), end = i + mesh.n_faces(cell); i < end; ++i)
        visit(cell, i, mesh.faces[i]);
  }

  template <typename Difference, typename Visit>
  void DarcyEquations::for_each_flow(const Difference &difference, const Visit &visit) const
  {
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const std::size_t first = mesh.index({cell, 0}), n = mesh.n_faces(cell);
      std::array<double, max_faces_per_cell> drops;
      for (unsigned int j = 0; j < n; ++j)
        drops[j] = difference(cell, mesh.n_cells() + mesh.faces[first + j]);
      const double *row = &mesh.conductances[mesh.conductance_row({cell, 0})];
      for (std::size_t i = first; i < first + n; ++i, row += n)
        visit(cell, i, mesh.faces[i], std::inner_product(drops.data(), drops.data() + n, row, 0.));
    }
  }

  template <typename Term>
  DarcyEquations::Vector DarcyEquations::sum_on_faces(const Term &term) const
  {
    Vector sums(mesh.rules.size());
    for_each_side([&](const unsigned int cell, const std::size_t i, const unsigned int face)
                  { sums[face] += term(cell, i); });
    add_shared(sums.data());
    return sums;
  }

  void DarcyEquations::add_shared(double *face_values) const
  {
    Communicator::Messages outgoing, incoming;
    for (const auto &[rank, faces] : system.shared_faces)
      for (const unsigned int face : faces)
        outgoing[rank].push_back(face_values[face]);
    communicator.exchange(outgoing, incoming);
    for (const auto &[rank, faces] : system.shared_faces)
      for (std::size_t k = 0; k < faces.size(); ++k)
        face_values[faces[k]] += incoming[rank][k];
  }

  DarcyEquations::DarcyEquations(DarcySystem darcy, Communicator ranks)
    : system(std::move(darcy))
    , communicator(std::move(ranks))
    , diagonals(mesh.faces.size())
    , signs(mesh.faces.size())
    , outer_conductances(mesh.rules.size())
  {
    const auto [lowest, highest] = head_range({});
    level = lowest / 2 + highest / 2;
    system.sources.resize(mesh.n_cells());
    for (DarcySystem::Head &head : system.heads)
    {
      head.value -= level;
      const unsigned int face = mesh.faces[mesh.index(head.face)];
      outer_conductances[face] = head.conductance;
      if (head.conductance == infinity)
        system.mesh.rules[face] = FaceRule::fixed;
    }

    std::vector<bool> seen(mesh.rules.size());
    for (const auto &[rank, faces] : system.shared_faces)
      for (const unsigned int face : faces)
        seen[face] = rank < communicator.rank();
    for_each_side(
      [&](const unsigned int cell, const std::size_t i, const unsigned int face)
      {
        diagonals[i] = mesh.fixed_scale({cell, unsigned(i - mesh.index({cell, 0}))});
        signs[i] = seen[face] ? -1 : 1;
        seen[face] = true;
      });

    const Vector n_sides = sum_on_faces([](unsigned int, std::size_t) { return 1; });
    resistances = sum_on_faces([&](unsigned int, const std::size_t i) { return 1 / diagonals[i]; });
    compliances = sum_on_faces([&](unsigned int, const std::size_t i) { return diagonals[i]; });
    for (std::size_t face = 0; face < n_sides.size(); ++face)
    {
      if (n_sides[face] == 1)
        resistances[face] += outer_conductances[face] > 0 ? 1 / outer_conductances[face] : infinity;
      compliances[face] = 1 / (compliances[face] + outer_conductances[face]);
    }
  }

  /// Of the given heads and these, on all ranks.
  std::pair<double, double> DarcyEquations::head_range(Vector heads) const
  {
    for (const DarcySystem::Head &head : system.heads)
      heads.push_back(head.value);
    double lowest = infinity, highest = -infinity;
    for (const double head : heads)
    {
      lowest = std::min(lowest, head);
      highest = std::max(highest, head);
    }
    return {-communicator.maximum(-lowest), communicator.maximum(highest)};
  }

  LongHeads DarcyEquations::first_guess() const
  {
    LongHeads heads{Vector(mesh.n_unknowns()), Vector(mesh.n_unknowns())};
    for (const DarcySystem::Head &head : system.heads)
      heads.high[mesh.multiplier(head.face)] = head.value;
    return heads;
  }

  DarcyEquations::Vector DarcyEquations::residual(const LongHeads &heads) const
  {
    Vector gains = system.sources;
    gains.resize(mesh.n_unknowns());
    for_each_flow([&](const unsigned int i, const unsigned int j) { return heads.difference(i, j); },
                  [&](const unsigned int cell, std::size_t, const unsigned int face, const double outflow)
                  {
                    gains[cell] -= outflow;
                    gains[mesh.n_cells() + face] += outflow;
                  });
    add_shared(&gains[mesh.n_cells()]);

    for (const auto &[face, rate] : system.inflows)
      gains[mesh.multiplier(face)] += rate;
    for (const auto &[face, value, conductance] : system.heads)
    {
      const unsigned int k = mesh.multiplier(face);
      gains[k] = conductance == infinity ? 0 : gains[k] - conductance * ((heads.high[k] - value) + heads.low[k]);
    }
    return gains;
  }

  void DarcyEquations::apply(const Vector &change, Vector &loss) const
  {
    loss.assign(mesh.n_unknowns(), 0.);
    double *face_loss = &loss[mesh.n_cells()];
    for_each_flow([&](const unsigned int i, const unsigned int j) { return change[i] - change[j]; },
                  [&](const unsigned int cell, std::size_t, const unsigned int face, const double outflow)
                  {
                    loss[cell] += outflow;
                    face_loss[face] -= outflow;
                  });
    add_shared(face_loss);

    for (const DarcySystem::Head &head : system.heads)
    {
      const unsigned int k = mesh.multiplier(head.face);
      loss[k] = head.conductance == infinity ? 0 : loss[k] + head.conductance * change[k];
    }
  }

  double DarcyEquations::dot(const Vector &a, const Vector &b) const
  {
    Vector sum = {std::transform_reduce(a.begin(), a.end(), b.begin(), 0.)};
    for (const auto &shared : system.shared_faces)
      for (const unsigned int face : shared.second)
        sum[0] -= a[mesh.n_cells() + face] * b[mesh.n_cells() + face] / 2;
    communicator.sum(sum);
    return sum[0];
  }

  /// Still water is measured against this: a thousandth of what the range of the heads drives through the tightest
  /// face.
  double DarcyEquations::least_flow(const LongHeads &heads) const
  {
    double resistance = 0;
    for (const double value : resistances)
      if (value < infinity)
        resistance = std::max(resistance, value);
    const auto [lowest, highest] = head_range(heads.high);
    return 1e-3 * (highest - lowest) / communicator.maximum(resistance);
  }

  DarcyFlow DarcyEquations::flow(const LongHeads &heads) const
  {
    DarcyFlow result;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      result.heads.push_back(level + heads.high[cell]);
    result.face_heads.resize(mesh.faces.size());
    result.flows.resize(mesh.faces.size());

    // The two sides of a face nearly agree on its flow. The poorer conductor knows it better, and gets more weight.
    Vector drops(mesh.rules.size());
    for_each_flow([&](const unsigned int i, const unsigned int j) { return heads.difference(i, j); },
                  [&](unsigned int, const std::size_t i, const unsigned int face, const double outflow)
                  { drops[face] += signs[i] * outflow / diagonals[i]; });
    add_shared(drops.data());
    for (const DarcySystem::Head &head : system.heads)
    {
      const unsigned int k = mesh.multiplier(head.face);
      drops[k - mesh.n_cells()] += (heads.high[k] - head.value) + heads.low[k];
    }
    for_each_side(
      [&](unsigned int, const std::size_t i, const unsigned int face)
      {
        result.flows[i] = signs[i] * drops[face] / resistances[face];
        result.face_heads[i] = level + heads.high[mesh.n_cells() + face];
      });
    for (const auto &[face, rate] : system.inflows)
      result.flows[mesh.index(face)] = -rate;

    // A cell answers for its share of its faces' residuals too.
    Vector gains = residual(heads), passing(mesh.n_cells(), least_flow(heads));
    std::transform(gains.begin(), gains.end(), gains.begin(), [](const double gain) { return std::abs(gain); });
    gains = on_network(gains);
    for_each_side([&](const unsigned int cell, const std::size_t i, unsigned int)
                  { passing[cell] += std::abs(result.flows[i]); });
    if (communicator.maximum(system.first_junction < mesh.n_cells()) > 0)
    {
      const Vector beside = sum_on_faces([&](const unsigned int cell, std::size_t) { return passing[cell]; });
      for_each_side(
        [&](const unsigned int cell, std::size_t, const unsigned int face)
        { passing[cell] = cell < system.first_junction ? passing[cell] : std::max(passing[cell], beside[face]); });
    }

    double worst = 0;
    for (unsigned int cell = 0; cell < mesh.n_cells() && worst < infinity; ++cell)
      if (const double share = gains[cell] == 0 ? 0 : gains[cell] / passing[cell]; !(share <= worst))
      {
        worst = std::isnan(share) ? infinity : share;
        result.worst_cell = cell;
      }
    result.imbalance = communicator.maximum(worst);
    if (worst < result.imbalance)
      result.worst_cell = invalid_index;
    return result;
  }

  /// Some hundred times the round-off in the cell's equation.
  double DarcyEquations::leak(const unsigned int cell) const
  {
    const double *first = &diagonals[mesh.index({cell, 0})];
    return 1e-13 * std::accumulate(first, first + mesh.n_faces(cell), 0.);
  }

  ElementSystem DarcyEquations::elements() const
  {
    ElementSystem result = mesh.system(0);
    result.matrix = [this, plain = result.matrix](const unsigned int cell, double *matrix)
    {
      plain(cell, matrix);
      matrix[0] += leak(cell);
      const unsigned int n = 1 + mesh.n_faces(cell);
      for (unsigned int j = 1; j < n; ++j)
        if (const double conductance = outer_conductances[mesh.faces[mesh.index({cell, j - 1})]];
            conductance < infinity)
          matrix[j * n + j] += conductance;
        else
          for (unsigned int i = 0; i < n; ++i)
            matrix[i * n + j] = i == j; // so that no round-off reaches a fixed head
    };
    return result;
  }

  Network DarcyEquations::network() const
  {
    Vector counts(communicator.size());
    counts[communicator.rank()] = mesh.n_cells();
    communicator.sum(counts);

    Network result;
    result.first_node = std::accumulate(counts.data(), &counts[communicator.rank()], 0.);
    result.n_all_nodes = std::accumulate(counts.begin(), counts.end(), 0.);
    result.offsets.resize(mesh.n_cells() + 1);
    result.grounds.resize(mesh.n_cells());

    // The sum of the numbers of a face's two cells, less one of them, is the other.
    const Vector sums = sum_on_faces([&](const unsigned int cell, std::size_t) { return result.first_node + cell; });
    for_each_side(
      [&](const unsigned int cell, std::size_t, const unsigned int face)
      {
        if (outer_conductances[face] > 0)
          result.grounds[cell] += 1 / resistances[face];
        else if (resistances[face] < infinity)
        {
          result.neighbours.push_back(sums[face] - (result.first_node + cell));
          result.weights.push_back(1 / resistances[face]);
        }
        result.offsets[cell + 1] = result.weights.size();
      });
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      result.leaks.push_back(leak(cell));
    return result;
  }

  DarcyEquations::Vector DarcyEquations::on_network(const Vector &gains) const
  {
    Vector result(gains.begin(), gains.begin() + mesh.n_cells());
    for_each_side([&](const unsigned int cell, const std::size_t i, const unsigned int face)
                  { result[cell] += diagonals[i] * compliances[face] * gains[mesh.n_cells() + face]; });
    return result;
  }

  void DarcyEquations::add_from_network(const Vector &cell_heads, const Vector &gains, Vector &heads) const
  {
    const Vector pulls =
      sum_on_faces([&](const unsigned int cell, const std::size_t i) { return diagonals[i] * cell_heads[cell]; });
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      heads[cell] += cell_heads[cell];
    for (std::size_t face = 0, k = mesh.n_cells(); face < pulls.size(); ++face, ++k)
      heads[k] += compliances[face] * (pulls[face] + (gains.empty() ? 0 : gains[k]));
  }
} // namespace ventcel
