#include <ventcel/time/extrapolation.h>
#include <ventcel/time/projection.h>
#include <ventcel/time/time_factor.h>
#include <ventcel/time/time_grid.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    /// Alexander's scheme of third order.
    TimeScheme three_stages()
    {
      const double g = 0.435866521508459;
      return TimeScheme({{g}, {(1 - g) / 2, g}, {-(6 * g * g - 16 * g + 1) / 4, (6 * g * g - 20 * g + 5) / 4, g}});
    }

    /// Of values that are given step after step, and stage after stage.
    std::vector<double> project(const std::vector<double> &values, const unsigned int n_steps,
                                const TimeScheme &scheme = TimeScheme::backward_euler())
    {
      const unsigned int stages = scheme.n_stages();
      Projection projection(values.size() / stages, n_steps, 1, scheme);
      std::vector<double> result;
      for (unsigned int i = 0; i < values.size(); ++i)
        projection.add(i / stages, i % stages, &values[i], 1,
                       [&](const unsigned int target, const std::vector<double> &projected)
                       {
                         EXPECT_EQ(target * stages, result.size());
                         result.insert(result.end(), projected.begin(), projected.end());
                       });
      return result;
    }

    double mean(const std::vector<double> &values)
    {
      return std::accumulate(values.begin(), values.end(), 0.) / values.size();
    }

    TEST(Projection, KeepsTheIntegralBetweenAnyTwoGrids)
    {
      std::mt19937 random(1);
      for (unsigned int trial = 0; trial < 200; ++trial)
      {
        std::vector<double> values(1 + random() % 40);
        for (double &value : values)
          value = std::uniform_real_distribution(-1., 1.)(random);
        const unsigned int n_steps = 1 + random() % 40;
        const std::vector<double> projected = project(values, n_steps);
        ASSERT_EQ(projected.size(), n_steps);
        EXPECT_NEAR(mean(projected), mean(values), 1e-15);
      }
    }

    TEST(Projection, KeepsPolynomialsAndIntegralsWithSeveralStages)
    {
      std::mt19937 random(2);
      for (const TimeScheme &scheme : {TimeScheme::sdirk2(), three_stages(), TimeScheme::sdirk4()})
        for (unsigned int trial = 0; trial < 50; ++trial)
        {
          const unsigned int stages = scheme.n_stages(), from = 1 + random() % 20, to = 1 + random() % 20;
          const auto polynomial = [&](const unsigned int i, const unsigned int n_steps)
          {
            const unsigned int step = i / stages;
            return std::pow(0.3 + (step + scheme.node(i % stages)) / n_steps, scheme.degree());
          };
          const auto integral = [&](const std::vector<double> &values)
          {
            double sum = 0;
            for (unsigned int i = 0; i < values.size(); ++i)
              sum += scheme.weight(i % stages) * values[i] * stages / double(values.size());
            return sum;
          };

          std::vector<double> smooth, rough;
          for (unsigned int i = 0; i < from * stages; ++i)
          {
            smooth.push_back(polynomial(i, from));
            rough.push_back(std::uniform_real_distribution(-1., 1.)(random));
          }
          const std::vector<double> projected = project(smooth, to, scheme);
          for (unsigned int i = 0; i < to * stages; ++i)
            EXPECT_NEAR(projected.at(i), polynomial(i, to), 1e-11);
          EXPECT_NEAR(integral(project(rough, to, scheme)), integral(rough), 1e-11);
        }
    }

    TEST(TimeScheme, Sdirk4HasALocalErrorOfFifthOrderAndDampsWhatIsStiff)
    {
      // One step of y' = z y from y = 1.
      const TimeScheme scheme = TimeScheme::sdirk4();
      const auto step = [&](const double z)
      {
        std::vector<double> stages;
        for (unsigned int i = 0; i < scheme.n_stages(); ++i)
        {
          double start = 1;
          for (unsigned int j = 0; j < i; ++j)
            start += z * scheme.coefficient(i, j) * stages[j];
          stages.push_back(start / (1 - scheme.gamma() * z));
        }
        return stages.back();
      };
      EXPECT_NEAR((step(-0.04) - std::exp(-0.04)) / (step(-0.02) - std::exp(-0.02)), 32, 1);
      EXPECT_NEAR(step(-1e8), 0, 1e-6);
    }

    double largest_magnitude(const std::vector<double> &v)
    {
      return std::max(std::abs(v[0]), std::abs(v[1]));
    }

    TEST(Extrapolation, ContinuesACubicExactly)
    {
      BackwardDifferences differences;
      for (int n = 0; n < 7; ++n)
        append_to_sequence(differences, {1. * n * n * n, 2. - n});
      EXPECT_EQ(extrapolate(differences, largest_magnitude), (std::vector{343., -5.}));
    }

    TEST(Extrapolation, DoesNotMagnifyAJump)
    {
      BackwardDifferences differences;
      for (const double value : {0., 0., 0., 0., 1., 1.})
        append_to_sequence(differences, {value, -value});
      EXPECT_EQ(extrapolate(differences, largest_magnitude), (std::vector{1., -1.}));
    }

    TEST(TimeScheme, RefusesATableThatTheStagesCannotTake)
    {
      using Table = std::vector<std::vector<double>>;
      for (const Table &table :
           {Table{}, Table{{0.5}}, Table{{1., 0.}}, Table{{1. / 3}, {0.75, 0.25}}, Table{{0.5}, {0.5, 0.5}}})
        EXPECT_THROW(TimeScheme{table}, std::invalid_argument);
    }

    TEST(Projection, WeighsEachStepByItsOverlap)
    {
      const std::vector<double> projected = project({3., 6., 12.}, 2);
      EXPECT_DOUBLE_EQ(projected[0], (2 * 3 + 6) / 3.);
      EXPECT_DOUBLE_EQ(projected[1], (6 + 2 * 12) / 3.);
    }

    TEST(Projection, ChangesNothingOnEqualOrNestedFinerGrids)
    {
      EXPECT_EQ(project({0.1, 0.7, -3.}, 3), (std::vector{0.1, 0.7, -3.}));
      EXPECT_EQ(project({0.1, 0.7}, 4), (std::vector{0.1, 0.1, 0.7, 0.7}));
    }

    TEST(Projection, TheLastOverlapHoldsTheEndOfTheStep)
    {
      EXPECT_EQ(last_overlap(0, 4, 3), 0U);
      EXPECT_EQ(last_overlap(1, 4, 2), 0U); // the ends coincide
      EXPECT_EQ(last_overlap(99'999'999, 100'000'000, 99'999'999), 99'999'998U);
    }

    TEST(TimeGrid, EndsExactlyAndFindsItsOwnTimes)
    {
      const TimeGrid grid{0.1, 0.7, 49};
      EXPECT_EQ(grid.time(49), 0.7);
      for (unsigned int n = 0; n <= 49; ++n)
        EXPECT_EQ(grid.position(grid.time(n)), n);
      EXPECT_NEAR(grid.position(0.4), 24.5, 1e-12);
    }

    TEST(TimeFactor, ATableKeepsItsIntegralOnAnyGrid)
    {
      const TimeFactor factor = TimeFactor::from_table({{0.13, 2.}, {0.5, -1.}, {0.77, 0.}});
      for (const unsigned int n_steps : {1U, 2U, 7U, 100U})
      {
        const TimeGrid grid{0, 1, n_steps};
        double integral = 0;
        for (unsigned int n = 0; n < n_steps; ++n)
          integral += grid.step() * factor.on_step(grid.time(n), grid.time(n + 1));
        EXPECT_NEAR(integral, 2 * 0.37 - 0.27, 1e-14) << "on " << n_steps << " steps";
      }
    }

    TEST(TimeFactor, AFunctionIsTakenAtTheEndOfTheStep)
    {
      EXPECT_EQ(TimeFactor::from_function([](const double t) { return t * t; }).on_step(1, 3), 9);
    }

    TEST(TimeFactor, RefusesTimesThatDoNotIncrease)
    {
      EXPECT_THROW(TimeFactor::from_table({{1., 1.}, {1., 0.}}), std::invalid_argument);
    }
  } // namespace
} // namespace ventcel
