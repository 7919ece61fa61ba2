#include <ventcel/base/input_error.h>
#include <ventcel/time/step_search.h>

#include <gtest/gtest.h>

#include <cmath>

namespace ventcel
{
  namespace
  {
    /// Two subdomains of one cell each, on (0, 1). The second costs seven times as much. The exact values are 1.
    class ModelRun
    {
    public:
      /// The error of subdomain s is constants[s] / steps^order.
      ModelRun(const std::array<double, 2> &error_constants, const double true_order,
               const std::optional<double> single_cost)
        : constants(error_constants)
        , order(true_order)
      {
        choice.pieces = cut_into_pieces({1.}, {1.});
        choice.samples = {{1.}, {true}, {1., 1.}, {0, 1}, {}, 2};
        choice.costs.local = {{1, 50}, {7, 350}};
        if (single_cost)
          choice.costs.equal = {{*single_cost, 50 * *single_cost}};
      }

      StepSearch finish(const double tolerance) const
      {
        SearchState start;
        start.pass = 1;
        start.schedule = choice.first({1.}, tolerance);
        StepSearch search(choice, tolerance, start);
        do
          search.state.samples = {{{{1 + error(search, 0), 1 + error(search, 1)}}, {{}}, {}, 1}};
        while (!search.finish_pass());
        return search;
      }

      double relative_error(const StepSearch &search) const
      {
        return std::hypot(error(search, 0), error(search, 1)) / std::sqrt(2.);
      }

      StepChoice choice;

    private:
      double error(const StepSearch &search, const unsigned int s) const
      {
        const Schedule &schedule = search.state.schedule;
        return constants[s] / std::pow(schedule.steps[0][schedule.is_single ? 0 : s], order);
      }

      std::array<double, 2> constants;
      double order;
    };

    TEST(StepSearch, MeetsTheToleranceWithFewStepsToSpareAndKnowsItsError)
    {
      const ModelRun run({3, 3}, 2, 8.);
      for (const double tolerance : {1e-3, 1e-5, 1e-8})
      {
        const StepSearch search = run.finish(tolerance);
        EXPECT_LE(run.relative_error(search), tolerance);
        EXPECT_GT(run.relative_error(search), tolerance / 2);
        EXPECT_NEAR(*search.error() / run.relative_error(search), 1, 0.01);
        EXPECT_LE(search.state.pass, 4U);
        EXPECT_TRUE(search.state.schedule.is_single);
      }
    }

    TEST(StepSearch, GivesTheStepsToTheSubdomainThatMakesTheError)
    {
      // The cheapest counts go with (constant^2 / cost)^(1/5).
      const Schedule schedule = ModelRun({3, 0.01}, 2, 8.).finish(1e-6).state.schedule;
      ASSERT_FALSE(schedule.is_single);
      EXPECT_NEAR(double(schedule.steps[0][0]) / schedule.steps[0][1], std::pow(300. * 300 * 7, 0.2), 0.6);
      EXPECT_EQ(schedule.steps[0][0] % schedule.steps[0][1], 0U);
    }

    TEST(StepSearch, MeetsTheToleranceWithAFourthOrderSchemeWhateverItsTrueOrder)
    {
      for (const double order : {2., 3., 4.})
        for (const double tolerance : {1e-3, 1e-6})
        {
          ModelRun run({20, 20}, order, 8.);
          run.choice.schemes = {TimeScheme::sdirk4()};
          const StepSearch search = run.finish(tolerance);
          EXPECT_LE(run.relative_error(search), 1.01 * tolerance);
          EXPECT_GT(run.relative_error(search), tolerance / 20);
        }
    }

    TEST(StepChoice, TakesTheHigherOrderOnlyWhereAccuracyDecidesTheSteps)
    {
      StepChoice choice = ModelRun({1, 1}, 2, 8.).choice;
      choice.schemes = {TimeScheme::sdirk2(), TimeScheme::sdirk4()};
      EXPECT_EQ(choice.order(choice.first({1.}, 1e-4)), 4U);
      EXPECT_EQ(choice.order(choice.first({1.}, 0.2)), 2U);
      EXPECT_EQ(choice.order(choice.first({5000.}, 1e-4)), 2U);

      choice.output_times = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, std::sqrt(0.5), 1.};
      EXPECT_EQ(choice.order(choice.first({1.}, 1e-4)), 2U);
    }

    TEST(StepSearch, GivesUpLocalStepsThatTakeManyRounds)
    {
      SearchState state;
      state.schedule = {{1.}, {{1000, 10}}};
      StepSearch search(ModelRun({1, 1}, 2, 8.).choice, 1e-3, state);
      EXPECT_FALSE(search.give_up_local_steps(2));
      EXPECT_TRUE(search.give_up_local_steps(HUGE_VAL));
      EXPECT_EQ(search.state.schedule.steps, (std::vector<std::vector<unsigned int>>{{1000}}));
      EXPECT_FALSE(search.give_up_local_steps(HUGE_VAL));
    }

    TEST(AutomaticWindows, EndWhereAllGridsMeetUnlessThatIsSeldom)
    {
      EXPECT_EQ(automatic_windows({480, 60, 120}), 60U);
      EXPECT_EQ(automatic_windows({80, 60}), 20U);
      EXPECT_EQ(automatic_windows({700, 500}), 1U);
      for (unsigned int n = 1; n < 500; ++n)
        EXPECT_EQ(n % automatic_windows({n}), 0U);
    }

    TEST(StepSearch, NoticesALowerOrder)
    {
      const ModelRun run({0.5, 0.5}, 1, std::nullopt);
      EXPECT_LE(run.relative_error(run.finish(1e-3)), 1.3e-3);
    }

    TEST(StepSearch, RefusesWhatWouldTakeTooManySteps)
    {
      EXPECT_THROW(ModelRun({3, 3}, 2, 8.).finish(1e-15), InputError);
    }

    TEST(Pieces, EndAtBreaksAndWhereTheTimeSinceThenHasGrownFourfold)
    {
      std::vector<double> ends;
      for (const Piece &piece : cut_into_pieces({1., 101.}, {0.5, 2., 3., 5., 41., 101.}))
        ends.push_back(piece.end);
      EXPECT_EQ(ends, (std::vector{1., 5., 101.}));
      EXPECT_EQ(aligning_steps(5, 101, {41.}), 8U); // 36 / 96 = 3 / 8
    }

  } // namespace
} // namespace ventcel
