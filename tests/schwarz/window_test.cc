#include "two_columns.h"

#include <ventcel/schwarz/step_iteration.h>
#include <ventcel/schwarz/window_solver.h>

#include <gtest/gtest.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    using testing::TwoColumns;

    /// The cell values of one column of twice the length, after steps of backward Euler.
    std::vector<double> one_column(const unsigned int n_steps)
    {
      const HybridCells mesh = testing::box_cells({2 * TwoColumns::n}, TwoColumns::diffusion, 0);
      const auto factors = factorize(mesh.system(n_steps / 2.), LinearSolver::umfpack);
      std::vector<double> c(2 * TwoColumns::n), x;
      std::fill_n(c.begin(), TwoColumns::n, 1.);
      for (unsigned int step = 0; step < n_steps; ++step)
      {
        x.assign(factors->n_slots(), 0.);
        for (unsigned int cell = 0; cell < c.size(); ++cell)
          x[factors->slot(cell)] = c[cell] * n_steps / 2;
        factors->solve(x.data(), 1);
        for (unsigned int cell = 0; cell < c.size(); ++cell)
          c[cell] = x[factors->slot(cell)];
      }
      return c;
    }

    TEST(Exchange, GivesEachStepOfTheReceiverTheMeanOfWhatWasSent)
    {
      // In the first Jacobi round, what the first column sends does not depend on the steps of the second.
      std::array<std::vector<double>, 2> received;
      for (const unsigned int steps : {6U, 2U})
      {
        TwoColumns run({6, steps}, TimeScheme::backward_euler());
        run.problem->run(Wavefront::jacobi(run.window.steps), InterfaceProblem::Round::recorded, run.zeta);
        received[steps == 2].assign(run.zeta.begin() + run.solver->exchange->offset(1), run.zeta.end());
      }
      const auto &[fine, coarse] = received;
      ASSERT_EQ(coarse.size(), 2U);
      EXPECT_GT(fine[0], fine[5]);
      EXPECT_NEAR(coarse[0], (fine[0] + fine[1] + fine[2]) / 3, 1e-14);
      EXPECT_NEAR(coarse[1], (fine[3] + fine[4] + fine[5]) / 3, 1e-14);
    }

    TEST(Exchange, MeasuresDataAsConcentrationsWhateverTheStepsAndStages)
    {
      // Data equal to the impedance are a concentration of 1, on each side of one unit face.
      const TwoColumns run({7, 3}, TimeScheme::sdirk2());
      const std::vector<double> data(run.problem->size(), 3.);
      EXPECT_EQ(data.size(), 2U * (7 + 3));
      EXPECT_NEAR(run.problem->dot(data, data), 2, 1e-14);
    }

    TEST(Exchange, ContinuesTheLastStageOverTheNextWindow)
    {
      TwoColumns run({3, 2}, TimeScheme::sdirk2());
      run.iterate(Iteration::jacobi, 1);
      run.state.subdomains = run.solver->final_states(run.zeta.data());
      std::vector<double> expected(6, run.zeta[5]);
      expected.resize(10, run.zeta[9]);
      EXPECT_EQ(run.problem->guess(false), expected);
    }

    TEST(WindowIteration, EveryMethodLeavesTheSolutionOfOneColumnInTheRecorders)
    {
      const std::vector<double> expected = one_column(8);
      for (const auto &[method, lanes] : {std::pair(Iteration::jacobi, 1U),
                                          {Iteration::gauss_seidel, 1U},
                                          {Iteration::gauss_seidel, 8U},
                                          {Iteration::gmres, 1U},
                                          {Iteration::automatic, 0U}})
      {
        TwoColumns run({8, 8}, TimeScheme::backward_euler());
        EXPECT_TRUE(run.iterate(method, lanes).converged());
        for (unsigned int cell = 0; cell < expected.size(); ++cell)
          EXPECT_NEAR(run.solver->workers[cell / TwoColumns::n]->recorder.final_unknowns()[cell % TwoColumns::n],
                      expected[cell], 1e-11);
      }
    }

    TEST(StepIteration, FindsTheFixedPointOfTheWaveformIterationOnAnyGrids)
    {
      for (const TimeScheme &scheme : {TimeScheme::backward_euler(), TimeScheme::sdirk2(), TimeScheme::sdirk4()})
        for (const std::vector<unsigned int> &steps : {std::vector{1U, 1U}, {6U, 1U}, {2U, 8U}, {3U, 4U}})
        {
          TwoColumns waveform(steps, scheme), run(steps, scheme);
          ASSERT_TRUE(waveform.iterate(Iteration::gmres, 1).converged());
          EXPECT_TRUE(
            StepIteration({&*run.solver}, run.context, steps, 10).solve(*run.problem, run.zeta, {1e-11}, {}).converged);
          for (std::size_t i = 0; i < run.zeta.size(); ++i)
            EXPECT_NEAR(run.zeta[i], waveform.zeta[i], 1e-9);
          EXPECT_NEAR(run.solver->balances().at(0).masses.back(), 0, 1e-9);
        }
    }

    TEST(StepIteration, TakesTwoRoundsOnceItHasSeenEachUnknownAndAlsoAfterARecall)
    {
      // The iterate is the two stages of one coarse step on one face.
      TwoColumns run({5, 1}, TimeScheme::sdirk2());
      StepIteration first({&*run.solver}, run.context, run.window.steps, 10);
      EXPECT_EQ(first.solve(*run.problem, run.zeta, {1e-9}, {}).iterations, 3U);

      StepIteration second({&*run.solver}, run.context, run.window.steps, 10);
      ASSERT_TRUE(second.recall(first.learnt()));
      for (unsigned int window = 1; window < 4; ++window)
      {
        run.state.subdomains = run.solver->final_states(run.zeta.data());
        EXPECT_EQ(second.solve(*run.problem, run.zeta, {1e-9}, {}).iterations, 1U);
      }
    }

    TEST(WindowSolver, GivesTheStateOfOneColumnAndLeavesItsOwnAlone)
    {
      const TwoColumns columns({8, 8}, TimeScheme::backward_euler());
      const std::vector<double> expected = one_column(8);
      const SchwarzSettings settings;
      for (const bool is_stepwise : {false, true})
      {
        WindowSolver solver({{&columns.subdomains}}, {0}, columns.context, settings, {});
        solver.enter_period({{0.25, 0.25}, {8, 8}, {columns.conditions}, {1e-12}, is_stepwise});

        for (unsigned int repeat = 0; repeat < 2; ++repeat)
        {
          const WindowResult result = solver.solve(columns.window, {columns.state});
          EXPECT_TRUE(result.iteration.converged);
          for (unsigned int cell = 0; cell < expected.size(); ++cell)
            EXPECT_NEAR(result.state[0].subdomains[cell / TwoColumns::n].unknowns[cell % TwoColumns::n], expected[cell],
                        1e-10);

          const std::vector<double> row = result.species[0].rows({2.});
          EXPECT_NEAR(row[columns.columns.mass(0)] + row[columns.columns.mass(1)], 5, 1e-10);
        }
      }
    }

    TEST(WindowIteration, GaussSeidelTakesHalfTheRoundsOfJacobi)
    {
      const auto count = [](const Iteration method) {
        return TwoColumns({8, 5}, TimeScheme::sdirk2()).iterate(method, 1).iterations();
      };
      EXPECT_NEAR(count(Iteration::jacobi), 2 * count(Iteration::gauss_seidel), 2);
    }

    TEST(Recorder, FollowsTheLastLaneAndSumsTheStagesWithTheirWeights)
    {
      // The whole mass decays by the scheme's own factor for z = -k dt, which is (1 + (1 - 2 gamma) z) / (1 - gamma
      // z)^2.
      TwoColumns run({4, 4}, TimeScheme::sdirk2(), 0.6);
      run.iterate(Iteration::gauss_seidel, 8);
      const double gamma = TimeScheme::sdirk2().gamma(), z = -0.6 * 0.5;
      const double factor = (1 + (1 - 2 * gamma) * z) / std::pow(1 - gamma * z, 2);

      const Columns &columns = run.columns;
      for (const auto &[time, mass] : {std::pair(2., 5 * std::pow(factor, 4)), {0.25, 5 * (1 + factor) / 2}})
      {
        const std::vector<double> row = run.solver->rows({time});
        EXPECT_NEAR(row[columns.mass(0)] + row[columns.mass(1)], mass, 1e-11);
        EXPECT_NEAR(row[columns.decay(0)] + row[columns.decay(1)], 5 - mass, 1e-11);
      }
      EXPECT_EQ(run.solver->extremes().high, 1);
    }

    TEST(Audit, ARobinInterfaceMakesNoMassAndTakesEnergyWhereTheStepsDiffer)
    {
      TwoColumns run({12, 3}, TimeScheme::backward_euler());
      run.iterate(Iteration::gauss_seidel, 1);
      const InterfaceBalance balance = run.solver->balances().at(0);
      ASSERT_EQ(balance.masses.size(), 3U);
      for (const double mass : balance.masses)
        EXPECT_NEAR(mass, 0, 1e-11);
      EXPECT_LT(balance.energy, -1e-6);
    }
  } // namespace
} // namespace ventcel
