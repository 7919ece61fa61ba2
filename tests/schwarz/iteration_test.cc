#include "box_cells.h"

#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/gmres.h>
#include <ventcel/schwarz/ventcel_operator.h>
#include <ventcel/schwarz/wavefront.h>
#include <ventcel/time/projection.h>

#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    SubdomainGraph random_graph(std::mt19937 &random)
    {
      std::vector<std::vector<unsigned int>> neighbours(2 + random() % 6);
      for (unsigned int j = 1; j < neighbours.size(); ++j)
        for (unsigned int i = 0; i < j; ++i)
          if (i + 1 == j || random() % 3 == 0)
          {
            neighbours[i].push_back(j);
            neighbours[j].push_back(i);
          }
      return {neighbours, std::vector<double>(neighbours.size(), 1.), 1};
    }

    /// The phase of each subdomain, round and step.
    using Phases = std::map<std::array<unsigned int, 3>, std::size_t>;

    Phases phases_of(const Wavefront &wave, const unsigned int n_subdomains)
    {
      Phases phases;
      for (std::size_t phase = 0; phase < wave.n_phases(); ++phase)
        for (unsigned int i = 0; i < n_subdomains; ++i)
          for (auto [solve, end] = wave.solves(i, phase); solve < end; ++solve)
            for (unsigned int round = 0; round < max_lanes; ++round)
              if (const unsigned int step = wave.lane_steps(i, solve)[round]; step != invalid_index)
              {
                EXPECT_TRUE(phases.insert({{i, round, step}, phase}).second);
              }
      return phases;
    }

    TEST(Wavefront, TakesEveryStepOnceAndAfterTheDataThatItNeeds)
    {
      std::mt19937 random(7);
      for (unsigned int trial = 0; trial < 100; ++trial)
      {
        const SubdomainGraph graph = random_graph(random);
        std::vector<unsigned int> steps(graph.size());
        for (unsigned int &n : steps)
          n = (1 + random() % 12) * (1 + trial % 3);
        const unsigned int rounds = 1 + random() % max_lanes;

        const Phases phases = phases_of(Wavefront::gauss_seidel(graph, steps, rounds, trial % 2 == 0), graph.size());
        ASSERT_EQ(phases.size(), rounds * std::accumulate(steps.begin(), steps.end(), 0U));
        for (const auto &[key, phase] : phases)
        {
          const auto [i, round, step] = key;
          for (const unsigned int j : graph.neighbours[i])
            if (const bool earlier = graph.colours[j] < graph.colours[i]; earlier || round > 0)
            {
              ASSERT_LT(phases.at({j, earlier ? round : round - 1, last_overlap(step, steps[i], steps[j])}), phase);
            }
        }
      }
    }

    TEST(Wavefront, NestedGridsLagByOneCoarseStepForEachRound)
    {
      const SubdomainGraph pair({{1}, {0}}, {1., 1.}, 1);
      EXPECT_DOUBLE_EQ(Wavefront::gauss_seidel(pair, {512, 32}, 8, false).stretch(), (32. + 7) / 32);
    }

    TEST(SubdomainGraph, SpreadsTheWorkOverAnyNumberOfRanks)
    {
      const std::vector<std::vector<unsigned int>> none(5);
      EXPECT_EQ(SubdomainGraph(none, {1, 1, 1, 1, 4}, 2).owners, (std::vector<unsigned int>{0, 0, 0, 0, 1}));
      EXPECT_EQ(SubdomainGraph(none, {1, 1, 4, 1, 1}, 2).owners, (std::vector<unsigned int>{1, 1, 0, 1, 1}));
      std::vector<unsigned int> owners = SubdomainGraph(none, {1, 1, 1, 1, 1}, 9).owners;
      EXPECT_EQ(std::unique(owners.begin(), owners.end()), owners.end());
    }

    TEST(VentcelOperator, ActsOnAParabolaLikeItsDifferentialOperator)
    {
      // For lambda = y^2 on unit faces, away from the rim: (alpha + beta w / dt) lambda - 2 beta D.
      const Condition condition{std::vector(60, 1.5), std::vector(60, 0.2)};
      OperatorAction action(VentcelOperator(Surface(testing::box_cells({60}, 0.3, 0)), condition, 0.1));
      std::vector<double> values(60);
      for (unsigned int face = 0; face < 60; ++face)
        values[face] = face * face;
      action.apply(values.data(), 1);
      EXPECT_NEAR(values[30], (1.5 + 0.2 / 0.1) * 900 - 2 * 0.2 * 0.3, 1e-10);
    }

    /// zeta -> S zeta + 1 with a diagonal S.
    struct DiagonalMap : InterfaceMap
    {
      explicit DiagonalMap(Vector entries)
        : diagonal(std::move(entries))
      {
      }

      Vector apply_linear_part(const Vector &zeta) override
      {
        Vector result(zeta.size());
        std::transform(zeta.begin(), zeta.end(), diagonal.begin(), result.begin(), std::multiplies<>());
        return result;
      }

      Vector apply(const Vector &zeta) override
      {
        Vector result = apply_linear_part(zeta);
        for (double &value : result)
          value += 1;
        return result;
      }

      double dot(const Vector &a, const Vector &b) const override
      {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
      }

      bool proceed(const double residual) override
      {
        convergence.add(residual);
        return !convergence.finished();
      }

      void expect_solved(const Vector &zeta) const
      {
        for (std::size_t i = 0; i < zeta.size(); ++i)
          ASSERT_NEAR(zeta[i] * (1 - diagonal[i]), 1, 1e-9);
      }

      Vector diagonal;
      Convergence convergence{{1e-12, 2000, 1}, {}};
    };

    TEST(Gmres, NeedsOneIterationForEachDistinctEigenvalueEvenWhereJacobiDiverges)
    {
      DiagonalMap map({0.5, -3, 0.5, 2, -3, 2});
      InterfaceMap::Vector zeta(6, 0.3);
      unsigned int iterates = 0;
      gmres(map, zeta, [&](const InterfaceMap::Vector &) { ++iterates; });
      EXPECT_EQ(map.convergence.iterations(), 3U);
      EXPECT_EQ(iterates, 4U);
      map.expect_solved(zeta);
    }

    TEST(Gmres, GoesOnAfterARestart)
    {
      InterfaceMap::Vector diagonal(400), zeta(400);
      for (unsigned int i = 0; i < 400; ++i)
        diagonal[i] = 0.999 * std::cos(i * M_PI / 399);
      DiagonalMap map(diagonal);
      gmres(map, zeta);
      EXPECT_GT(map.convergence.iterations(), gmres_restart);
      map.expect_solved(zeta);
    }

    TEST(StoppingRule, AsksForBothNumbersAndForMoreOfASlowIteration)
    {
      for (const double tolerance : {1e-2, 1e-4, 1e-6})
      {
        const StoppingRule rule{tolerance};
        EXPECT_TRUE(rule.accepts(tolerance, tolerance));
        EXPECT_FALSE(rule.accepts(2 * tolerance, 0));
        EXPECT_FALSE(rule.accepts(0, 100 * tolerance));
        EXPECT_FALSE(rule.accepts(tolerance, tolerance, 1000));
        EXPECT_FALSE(rule.accepts(NAN, 0) || rule.accepts(0, NAN));
      }
    }

    TEST(StoppingRule, NeverAsksForAMisfitThatRoundOffWouldHide)
    {
      EXPECT_TRUE(StoppingRule{1e-14}.accepts(1e-14, 1e-9, 1e6));
    }

    TEST(Convergence, AGoodGuessCountsForLessWhereManyWindowsAddTheirErrors)
    {
      for (const unsigned int n_windows : {2U, 100U})
      {
        Convergence convergence({1e-6, 10, n_windows}, {});
        convergence.add(RoundNorms{1e-4, 1});
        convergence.add(1e-7);
        EXPECT_EQ(convergence.converged(), n_windows == 2);
      }
    }

    TEST(Convergence, ASmallResidualDoesNotEndTheIterationWhileAMisfitIsLeft)
    {
      Convergence convergence({1e-6, 10, 1}, {});
      convergence.add(RoundNorms{1, 1, 1});
      convergence.add(RoundNorms{1e-7, 1, 1e-2});
      EXPECT_FALSE(convergence.finished());
      convergence.add(RoundNorms{1e-11, 1, 1e-6});
      EXPECT_TRUE(convergence.converged());
    }

    TEST(Convergence, AtRoundOffASmallMisfitPassesAndALargeOneEndsTheIteration)
    {
      for (const double misfit : {5e-5, 1e-2})
      {
        Convergence convergence({1e-6, 10, 1}, {});
        convergence.add(RoundNorms{1, 1, 1});
        convergence.add(RoundNorms{1e-16, 1, misfit});
        EXPECT_TRUE(convergence.finished());
        EXPECT_EQ(convergence.converged(), misfit < 1e-4);
      }
    }

    TEST(Convergence, TellsHowManyIterationsASlowRateWouldNeed)
    {
      Convergence convergence({1e-6, 20, 1}, {});
      for (double residual = 1; !convergence.finished(); residual *= 0.9)
        convergence.add(residual);
      EXPECT_FALSE(convergence.outcome().converged);
      EXPECT_EQ(convergence.outcome().needed, 132); // 0.9^132 < 1e-6 < 0.9^131
    }

    TEST(Convergence, StopsWithoutSuccessAtANumberThatIsNotFinite)
    {
      Convergence convergence({1e-6, 10, 1}, {});
      convergence.add(1);
      convergence.add(std::nan(""));
      EXPECT_TRUE(convergence.finished());
      EXPECT_FALSE(convergence.converged());
    }
  } // namespace
} // namespace ventcel
