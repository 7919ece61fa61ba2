#include <ventcel/time/time_factor.h>
#include <ventcel/time/time_grid.h>

#include <gtest/gtest.h>

#include <random>

namespace ventcel
{
  TEST(Jumps, ASwitchOnAStepsEndGivesTheExactIntegral)
  {
    std::mt19937 random(1);
    for (unsigned int trial = 0; trial < 300; ++trial)
    {
      const double unit = std::pow(10., double(random() % 16) - 4);
      const unsigned int n_steps = 2 + random() % 200, before = random() % 50, n_on = 1 + random() % (n_steps - 1);
      const TimeGrid grid{before * unit / 10, (before + n_steps) * unit / 10, n_steps};
      const double off = (before + n_on) * 0.1 * unit;
      const auto is_on = [&](const double t) { return double(trial % 2 == 0 ? t < off : t <= off); };

      double sum = 0;
      for (unsigned int n = 0; n < n_steps; ++n)
        sum += TimeFactor::from_function(is_on).on_step(grid.time(n), grid.time(n + 1));
      ASSERT_EQ(sum, n_on);
    }
  }

} // namespace ventcel
