#include <ventcel/hybrid/load_stages.h>
#include <ventcel/input/value.h>
#include <ventcel/time/activity.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    TimeFactor factor_from(const std::string &text)
    {
      const input::Names names;
      const std::filesystem::path folder;
      return input::Value(text, names, folder).time_factor();
    }

    Load load_with(const TimeFactor &factor)
    {
      Load load;
      load.factor = factor;
      load.sampling = Sampling::mean;
      return load;
    }

    double released(const TimeFactor &factor, const TimeScheme &scheme, const TimeGrid &grid)
    {
      double sum = 0;
      for (unsigned int step = 0; step < grid.n_steps; ++step)
      {
        const std::vector<StageLoad> stages = load_stages(load_with(factor), scheme, grid, step);
        for (unsigned int i = 0; i < stages.size(); ++i)
          sum += grid.step() * scheme.weight(i) * stages[i].factor;
      }
      return sum;
    }

    TEST(Means, StepsOfAnyLengthReleaseTheIntegral)
    {
      const std::vector<std::pair<std::string, double>> integrals = {
        {"exp(-t / 10)", 10},
        {"exp(-((t - 110) / 5)^2)", 5 * std::sqrt(M_PI)},
        {"t > 2345 && t < 2345.001", 0.001},
        {"max(0, 1 - abs(t - 1234.6))", 1},
        {"1 / sqrt(t)", 2 * std::sqrt(3650)},
        {"sin(2 * pi * t / 7.3)^2", 1825},
        {"mod(t, 365) < 30", 300},
        {"floor(t / 365) == 3", 365},
        {"t > 5 ? sqrt(t - 5) : 0", 2 * std::pow(3645, 1.5) / 3},
        {"1 / (1 + ((t - 1825) / 0.01)^2)", 0.02 * std::atan(182500)},
        {"1 + tanh(1e4 * (t - 1000))", 5300}};
      for (const auto &[text, integral] : integrals)
        for (const unsigned int n_steps : {1, 10, 997})
          for (const TimeScheme &scheme : {TimeScheme::backward_euler(), TimeScheme::sdirk2()})
            EXPECT_NEAR(released(factor_from(text), scheme, {0, 3650, n_steps}) / integral, 1, 1e-5)
              << text << ", " << n_steps;
    }

    TEST(Means, AProgramsFunctionIsSampledForItsJumps)
    {
      const TimeFactor gated = TimeFactor::from_function([](const double t) { return t < 0.37 ? std::exp(t) : 0; });
      EXPECT_NEAR(released(gated, TimeScheme::sdirk2(), {0, 1, 3}), std::exp(0.37) - 1, 1e-8);
    }

    TEST(Means, StagesFollowALineAndShareAPulse)
    {
      const TimeScheme scheme = TimeScheme::sdirk2();
      const std::vector<StageLoad> line = load_stages(load_with(factor_from("3 * t")), scheme, {0, 1, 1}, 0);
      EXPECT_NEAR(line[0].factor, 3 * scheme.gamma(), 1e-14);
      EXPECT_NEAR(line[1].factor, 3, 1e-14);
      for (const StageLoad &stage : load_stages(load_with(factor_from("t > 0.29 && t < 0.3")), scheme, {0, 1, 1}, 0))
        EXPECT_NEAR(stage.factor, 0.01, 1e-10);
    }

    TEST(Activity, FindsJumpsToRoundOffAndTakesNoSlopeForOne)
    {
      const auto jumps_of = [](const char *text) { return Activity(factor_from(text).bounds(), 1e7, 1e-3).jumps(); };
      const std::vector<Jump> jumps = jumps_of("1 + exp(-t) + (t > 0.3) + 0.1 * (t - 7.25 > 0)");
      ASSERT_EQ(jumps.size(), 2U);
      EXPECT_EQ(jumps[0].time, 0.3);
      EXPECT_EQ(jumps[1].time, 7.25);
      for (const char *text : {"tanh(1e5 * (t - 7.25))", "1 / sqrt(t)", "abs(t - 3)", "sin(t / 1e5)"})
        EXPECT_TRUE(jumps_of(text).empty()) << text;
    }

    TEST(Activity, FramesAPulseAndFollowsACycle)
    {
      const std::vector<Jump> frame = Activity(factor_from("exp(-(t - 100)^2)").bounds(), 1e4, 1e-3).wakings();
      ASSERT_EQ(frame.size(), 2U);
      EXPECT_NEAR(frame[0].time, 97, 1);
      EXPECT_NEAR(frame[1].time, 103, 1);
      EXPECT_EQ(Activity(factor_from("sin(2 * pi * t)").bounds(), 100, 1e-3).resolving_steps(0, 100),
                std::ceil(100 * M_PI));
    }
  } // namespace
} // namespace ventcel
