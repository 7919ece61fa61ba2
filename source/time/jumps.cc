#include <ventcel/time/jumps.h>

namespace ventcel
{
  double value_up_to(const std::function<double(double)> &f, const double time)
  {
    const double at = f(time), before = f(just_before(time));
    const auto differ = [](const double a, const double b)
    { return std::abs(a - b) > 1e-9 * (std::abs(a) + std::abs(b)); };
    return differ(before, at) && differ(before, f(2 * time - just_before(time))) ? before : at;
  }

  std::optional<double> jump_inside_a_step(const std::function<double(double)> &f, const TimeGrid &grid)
  {
    const TimeGrid samples{grid.begin, grid.end, 2039}; // a prime, so as not to fall in step with a periodic f
    std::vector<double> values;
    double largest = 0;
    for (unsigned int n = 0; n <= samples.n_steps; ++n)
      if (std::isfinite(values.emplace_back(f(samples.time(n)))))
        largest = std::max(largest, std::abs(values.back()));

    // Halving an interval keeps a jump in one half, and soon shrinks the change of a continuous function.
    const double resolution = std::max(1e-9 * grid.step(), 1e-14 * grid.end);
    for (unsigned int n = 0; n < samples.n_steps; ++n)
    {
      double early = samples.time(n), late = samples.time(n + 1), f_early = values[n], f_late = values[n + 1];
      const auto changes = [&] { return std::abs(f_late - f_early) > 0.01 * largest; };
      while (changes() && late - early > resolution)
      {
        const double middle = (early + late) / 2, f_middle = f(middle);
        const bool is_early = std::abs(f_middle - f_early) > std::abs(f_late - f_middle);
        (is_early ? late : early) = middle;
        (is_early ? f_late : f_early) = f_middle;
      }
      const double nearest_end = grid.time(static_cast<unsigned int>(std::lround(grid.position(late))));
      if (changes() && std::abs(late - nearest_end) > std::max(1e-6 * grid.step(), 4 * resolution))
        return late;
    }
    return std::nullopt;
  }
} // namespace ventcel
