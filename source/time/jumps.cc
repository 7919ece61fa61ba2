#include <ventcel/time/jumps.h>
#include <ventcel/time/signal.h>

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
    const Signal finite = [&](const double time)
    {
      const double value = f(time);
      return std::vector{std::isfinite(value) ? value : 0};
    };
    for (const Jump &jump : find_jumps(finite, grid.begin, grid.end))
    {
      const double nearest_end = grid.time(static_cast<unsigned int>(std::lround(grid.position(jump.time))));
      if (std::abs(jump.time - nearest_end) > std::max(1e-6 * grid.step(), 1e-12 * grid.end))
        return jump.time;
    }
    return std::nullopt;
  }
} // namespace ventcel
