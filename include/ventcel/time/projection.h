#pragma once

#include <ventcel/time/time_scheme.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace ventcel
{
  /// The last of `n_other` equal steps that overlaps the given one of `n_steps`, on the same interval.
  inline unsigned int last_overlap(const unsigned int step, const unsigned int n_steps, const unsigned int n_other)
  {
    return ((step + std::uint64_t(1)) * n_other - 1) / n_steps;
  }

  /// The L2 projection between two grids of equal steps on one interval. On each step, the values are a polynomial
  /// of TimeScheme::degree(): that through the stages, or if they are more than it can meet, that with their moments
  /// under the scheme's weights. With one stage, a target step gets their mean over it. Integrals are kept. Steps
  /// pass through one at a time, so no history is kept.
  class Projection
  {
  public:
    /// For `n_values` values on each stage. The scheme must outlive this object.
    Projection(const unsigned int source_steps, const unsigned int target_steps, const std::size_t n_values,
               const TimeScheme &time_scheme)
      : scheme(&time_scheme)
      , n_source(source_steps)
      , n_target(target_steps)
      , n(n_values)
      , source(n * scheme->n_stages())
      , result(source.size())
      , shapes(stage_shapes(time_scheme))
    {
    }

    /// Takes `values[i * stride]` on a stage of a source step, and calls `finished(step, values)` for each target step
    /// that this completes, with its values stage after stage. Steps and stages must come in order.
    template <typename Finished>
    void add(const unsigned int step, const unsigned int stage, const double *values, const unsigned int stride,
             const Finished &finished)
    {
      for (std::size_t i = 0; i < n; ++i)
        source[stage * n + i] = values[i * stride];
      if (stage + 1 < scheme->n_stages())
        return;
      if (n_source == n_target)
        return finished(step, source);

      // Times are whole numbers in units of the interval over n_source * n_target, so overlaps are exact.
      const std::uint64_t begin = step * n_target;
      const std::uint64_t end = begin + n_target;
      for (std::uint64_t target = begin / n_source; target * n_source < end; ++target)
      {
        const std::uint64_t target_end = (target + 1) * n_source, first = std::max(begin, target * n_source);
        add_overlap(first - begin, first - target * n_source, std::min(end, target_end) - first);
        if (target_end <= end)
        {
          finished(static_cast<unsigned int>(target), result);
          std::fill(result.begin(), result.end(), 0.);
        }
      }
    }

  private:
    /// For each stage, the polynomial that stands for 1 there and 0 at the others, in Legendre's basis.
    using Shapes = std::array<std::array<double, TimeScheme::max_degree + 1>, TimeScheme::max_stages>;
    static Shapes stage_shapes(const TimeScheme &scheme);

    /// Adds the share of an overlap that begins this far into the source step and into the target step.
    void add_overlap(double into_source, double into_target, double length);

    const TimeScheme *scheme;
    std::uint64_t n_source;
    std::uint64_t n_target;
    std::size_t n;
    std::vector<double> source;
    std::vector<double> result;
    Shapes shapes;
  };
} // namespace ventcel
