#include <ventcel/time/peak.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

namespace ventcel
{
  namespace
  {
    /// Of a curve on (0, end), or of its derivative. Each step is shown in `n_parts` that are interpolated linearly.
    Peak peak_of(const std::function<double(double)> &curve, const bool is_rate, const double end,
                 const unsigned int n_steps, const unsigned int n_parts = 1)
    {
      PeakFinder finder{is_rate};
      finder.add(0, curve(0), true, false);
      const double step = end / n_steps;
      for (unsigned int n = 0; n < n_steps; ++n)
        for (unsigned int part = 1; part <= n_parts; ++part)
        {
          const double share = double(part) / n_parts;
          finder.add((n + share) * step, (1 - share) * curve(n * step) + share * curve((n + 1) * step), part == n_parts,
                     part == n_parts && n + 1 == n_steps);
        }
      return finder.peak();
    }
  } // namespace

  TEST(Peaks, ABellIsFoundBetweenTheStepsWhateverTheirPartsAndUnits)
  {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit;
    for (unsigned int trial = 0; trial < 200; ++trial)
    {
      const double width = std::pow(10, 12 * unit(random) - 6), centre = (4 + 2 * unit(random)) * width;
      const double height = (trial % 3 == 0 ? -1 : 1) * std::pow(10, 40 * unit(random) - 20);
      const bool is_rate = trial % 2 == 0;
      const auto curve = [&](const double t)
      {
        const double z = (t - centre) / width;
        return height * (is_rate
                           ? width * std::sqrt(M_PI / 2) * (std::erf(z / M_SQRT2) + std::erf(centre / width / M_SQRT2))
                           : std::exp(-z * z / 2));
      };

      // The largest sample alone would be up to 1% low.
      const Peak peak = peak_of(curve, is_rate, 10 * width, 40, 1 + trial % 5);
      EXPECT_NEAR(peak.value / height, 1, 1e-4);
      EXPECT_NEAR(peak.time, centre, 1e-2 * width);
      EXPECT_FALSE(peak.is_at_jump);
    }
  }

  TEST(Peaks, APlateauIsNotOvershotAndCountsFromItsStart)
  {
    for (unsigned int n_steps = 10; n_steps < 60; ++n_steps)
    {
      const Peak rate = peak_of([](const double t) { return std::clamp(t - 0.31, 0., 0.4); }, true, 1, n_steps);
      const Peak value = peak_of([](const double t) { return t > 0.31 && t < 0.71 ? 1. : 0.; }, false, 1, n_steps);
      for (const Peak &peak : {rate, value})
      {
        EXPECT_NEAR(peak.value, 1, 1e-12);
        EXPECT_NEAR(peak.time, 0.31, 1.5 / n_steps);
      }
    }
  }

  TEST(Peaks, TheDoubtCoversACornerBetweenTheSteps)
  {
    for (unsigned int k = 0; k < 40; ++k)
    {
      const double tip = 0.5 + k / 800., falling = k % 2 == 0 ? 1 : 3;
      const Peak peak =
        peak_of([&](const double t) { return 2 - std::max(tip - t, falling * (t - tip)); }, false, 1, 20);
      EXPECT_LE(2 - peak.value, 1.5 * peak.doubt + 1e-12) << tip;
    }
  }

  TEST(Peaks, FiveStepsInACycleTellItsHeightOnceItIsKnownToBeSmooth)
  {
    for (unsigned int k = 0; k < 20; ++k)
    {
      const Peak peak =
        peak_of([&](const double t) { return t - std::sin(2 * M_PI * (t + k / 100.)) / (2 * M_PI); }, true, 4, 20);
      EXPECT_NEAR(peak.if_smooth, 2, 0.02);
      EXPECT_LE(peak.value, 2);
    }
  }

  TEST(Peaks, ARateIsTakenAtTheVeryStartOrEnd)
  {
    const Peak rising = peak_of([](const double t) { return std::expm1(t); }, true, 1, 20);
    EXPECT_NEAR(rising.value, M_E, 1e-5);
    EXPECT_NEAR(rising.time, 1, 1e-12);
    const Peak falling = peak_of([](const double t) { return -std::expm1(-t); }, true, 1, 20);
    EXPECT_NEAR(falling.value, 1, 1e-5);
    EXPECT_EQ(falling.time, 0);
  }

  TEST(Peaks, APoleIsToldFromAPulseWithinOneStep)
  {
    const Peak pole = peak_of([](const double t) { return std::sqrt(t); }, true, 1, 50);
    const Peak pulse = peak_of([](const double t) { return -std::expm1(-1e3 * t); }, true, 1, 50);
    EXPECT_TRUE(pole.is_at_jump);
    EXPECT_LT(pole.spike.size / pole.value, 0.6 * pulse.spike.size / pulse.value);
  }
} // namespace ventcel
