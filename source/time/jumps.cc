#include <ventcel/time/jumps.h>

#include <cmath>

namespace ventcel
{
  double value_up_to(const std::function<double(double)> &f, const double time)
  {
    const double at = f(time), before = f(just_before(time));
    const auto differ = [](const double a, const double b)
    { return std::abs(a - b) > 1e-9 * (std::abs(a) + std::abs(b)); };
    return differ(before, at) && differ(before, f(2 * time - just_before(time))) ? before : at;
  }

} // namespace ventcel
