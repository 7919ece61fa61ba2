#include <ventcel/schwarz/fourier_analysis.h>

#include <algorithm>
#include <limits>

namespace ventcel
{
  namespace
  {
    /// log p and log q: real cases span twelve orders of magnitude.
    using Point = std::array<double, 2>;

    struct Trial
    {
      Point point;
      double factor;

      bool operator<(const Trial &other) const { return factor < other.factor; }
    };

    /// The corners of a box around the values that make L_ij as large as sigma_j for some mode.
    std::array<Point, 2> search_box(const InterfaceModel &model, const TransmissionKind kind,
                                    const std::vector<Mode> &modes)
    {
      constexpr double huge = std::numeric_limits<double>::max();
      Point low = {huge, huge}, high = {0, 0};
      for (const Mode &mode : modes)
        for (unsigned int j = 0; j < 2; ++j)
        {
          const InterfaceSide &side = model.sides[j];
          const bool weighted = kind == TransmissionKind::weighted_ventcel;
          const double p = std::abs(mode.sigma[j] + (weighted ? side.normal_velocity / 2 : 0));
          const double slope = side.normal_diffusion / std::abs(2. * mode.sigma[j] + side.normal_velocity);
          const double q =
            kind == TransmissionKind::two_sided_robin ? p : slope / (weighted ? side.normal_diffusion : 1);
          low = {std::min(low[0], p), std::min(low[1], q)};
          high = {std::max(high[0], p), std::max(high[1], q)};
        }
      return {Point{std::log(low[0] / 4), std::log(low[1] / 4)}, Point{std::log(high[0] * 4), std::log(high[1] * 4)}};
    }

    /// Nelder and Mead's simplex search: the largest factor has ridges, so it has no gradient where it matters.
    template <typename Evaluate>
    Trial descend(const Evaluate &evaluate, const Trial &start, const double size)
    {
      const auto [x, y] = start.point;
      std::array<Trial, 3> simplex = {start, evaluate({x + size, y}), evaluate({x, y + size})};
      const auto between = [&](const Point &a, const Point &b, const double t) {
        return Point{a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])};
      };

      for (unsigned int move = 0; move < 100; ++move)
      {
        std::stable_sort(simplex.begin(), simplex.end());
        auto &[best, second, worst] = simplex;
        if (worst.factor - best.factor <= 1e-5 * best.factor)
          break;

        const Point centre = between(best.point, second.point, 0.5);
        const Trial reflected = evaluate(between(centre, worst.point, -1));
        if (reflected < best)
          worst = std::min(reflected, evaluate(between(centre, worst.point, -2)));
        else if (reflected < second)
          worst = reflected;
        else if (const Trial inner = evaluate(between(centre, std::min(reflected, worst).point, 0.5));
                 inner < std::min(reflected, worst))
          worst = inner;
        else
        {
          second = evaluate(centre);
          worst = evaluate(between(best.point, worst.point, 0.5));
        }
      }
      return *std::min_element(simplex.begin(), simplex.end());
    }

    /// The points of a grid over the box that no neighbour improves on, best first.
    template <typename Evaluate>
    std::vector<Trial> local_minima(const Evaluate &evaluate, const Point &low, const Point &high)
    {
      constexpr int n = 14;
      std::vector<Trial> grid, minima;
      for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
          grid.push_back(
            evaluate({low[0] + (high[0] - low[0]) * i / (n - 1), low[1] + (high[1] - low[1]) * j / (n - 1)}));

      for (int k = 0; k < n * n; ++k)
      {
        const auto better = [&](const bool exists, const int other) { return exists && grid[other] < grid[k]; };
        if (!better(k % n > 0, k - 1) && !better(k % n < n - 1, k + 1) && !better(k >= n, k - n) &&
            !better(k < n * n - n, k + n))
          minima.push_back(grid[k]);
      }
      std::stable_sort(minima.begin(), minima.end());
      return minima;
    }
  } // namespace

  std::array<double, 2> optimized_parameters(const InterfaceModel &model, const TransmissionKind kind)
  {
    const std::vector<Mode> modes = sample_modes(model, model.n_tangents == 1 ? 13 : 6);
    const std::array<Point, 2> box = search_box(model, kind, modes);
    const auto evaluate = [&](Point point)
    {
      for (unsigned int d = 0; d < 2; ++d)
        point[d] = std::clamp(point[d], box[0][d] - 5, box[1][d] + 5);
      return Trial{point, largest_factor(modes, family_member(model, kind, {std::exp(point[0]), std::exp(point[1])}))};
    };

    const std::vector<Trial> starts = local_minima(evaluate, box[0], box[1]);
    Trial best = starts.front();
    for (std::size_t i = 0; i < std::min<std::size_t>(starts.size(), 3); ++i)
    {
      // Of two minima that differ by round-off only, the first is kept, in any units.
      const Trial found = descend(evaluate, starts[i], 0.5);
      if (i == 0 || found.factor < 0.999 * best.factor)
        best = found;
    }
    best = descend(evaluate, best, -0.1); // a simplex may collapse on a ridge
    return {std::exp(best.point[0]), std::exp(best.point[1])};
  }

  Transmission optimized_transmission(const InterfaceModel &model, const TransmissionKind kind)
  {
    const TransmissionKind family =
      kind == TransmissionKind::fitted_ventcel ? TransmissionKind::weighted_ventcel : kind;
    return family_member(model, family, optimized_parameters(model, family));
  }
} // namespace ventcel
