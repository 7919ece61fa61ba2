#include "box_cells.h"

#include <ventcel/hybrid/darcy.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    /// nx by ny cells of width 1 and this height, with `conductivity(column, row)` and no boundary conditions.
    template <typename Conductivity>
    DarcySystem section(const unsigned int nx, const unsigned int ny, const double height,
                        const Conductivity &conductivity)
    {
      DarcySystem system;
      system.mesh = testing::box_cells({nx, ny}, 1, 0);
      for (unsigned int cell = 0; cell < nx * ny; ++cell)
        for (unsigned int k = 0; k < 16; ++k)
          system.mesh.conductances[16 * cell + k] *= conductivity(cell % nx, cell / nx) * (k < 8 ? height : 1 / height);
      return system;
    }

    void set_end_heads(DarcySystem &system, const unsigned int nx, const double left, const double right)
    {
      for (unsigned int cell = 0; cell < system.mesh.n_cells(); cell += nx)
        system.heads.insert(system.heads.end(), {{{cell, 0}, left}, {{cell + nx - 1, 1}, right}});
    }

    double through_column(const DarcyFlow &flow, const unsigned int nx, const unsigned int column)
    {
      double sum = 0;
      for (std::size_t cell = column; cell < flow.heads.size(); cell += nx)
        sum += flow.flows[4 * cell + 1];
      return sum;
    }

    class Darcy : public ::testing::TestWithParam<DarcyMethod>
    {
    };

    TEST_P(Darcy, LayersInSeriesPassTheHarmonicMeanWhateverTheContrastAndLevel)
    {
      // Five conductors between clays, and one at the left end.
      for (const double clay : {1., 1e-8, 1e-13})
        for (const double height : {1., 1e-3, 1e3})
        {
          DarcySystem system =
            section(60, 20, height, [&](unsigned int i, unsigned int) { return i % 10 < 5 ? 1 : clay; });
          set_end_heads(system, 60, 1002, 1000);
          const DarcyFlow flow = solve_darcy(system, GetParam());

          SCOPED_TRACE(::testing::Message() << "clay " << clay << ", height " << height);
          ASSERT_TRUE(flow.balances());
          const double velocity = 2 / (30 + 30 / clay);
          for (unsigned int cell = 0; cell < system.mesh.n_cells(); ++cell)
            ASSERT_NEAR(flow.flows[4 * cell + 1] / (velocity * height), 1, 1e-7);
          EXPECT_NEAR(flow.heads[7], 1002 - velocity * (5 + 2.5 / clay), 1e-8);
        }
    }

    TEST_P(Darcy, EachCrossSectionPassesTheSameWaterAmongRandomLenses)
    {
      std::mt19937 random(3);
      const auto uniform = [&] { return random() / 4294967296.; };
      for (unsigned int trial = 0; trial < 12; ++trial)
      {
        // Patches of 4 x 4 cells: gravel in clay, or any conductivity between them.
        std::vector<double> patches(15 * 10);
        for (double &k : patches)
          k = trial % 2 == 0 ? (uniform() < 0.3 ? 1 : 1e-13) : std::pow(1e-13, uniform());
        DarcySystem system = section(60, 40, std::pow(1e-3, uniform()),
                                     [&](unsigned int i, unsigned int j) { return patches[i / 4 + 15 * (j / 4)]; });
        set_end_heads(system, 60, 1, 0);
        const DarcyFlow flow = solve_darcy(system, GetParam());

        ASSERT_TRUE(flow.balances()) << "trial " << trial;
        for (unsigned int column = 0; column < 59; ++column)
          EXPECT_NEAR(through_column(flow, 60, column) / through_column(flow, 60, 59), 1, 1e-8) << "trial " << trial;
        for (unsigned int cell = 0; cell + 60 < system.mesh.n_cells(); ++cell)
          ASSERT_EQ(flow.flows[4 * cell + 3], -flow.flows[4 * (cell + 60) + 2]);
      }
    }

    TEST_P(Darcy, ALensInClayBalancesBesideAnAquiferThatCarriesFarMore)
    {
      // From the bottom: an aquifer, then clay with a lens in it.
      const auto is_lens = [](unsigned int i, unsigned int j) { return i >= 10 && i < 30 && j >= 15 && j < 20; };
      DarcySystem system =
        section(40, 30, 0.1, [&](unsigned int i, unsigned int j) { return j < 5 || is_lens(i, j) ? 1 : 1e-13; });
      set_end_heads(system, 40, 1, 0);
      const DarcyFlow flow = solve_darcy(system, GetParam());

      double net = 0, passing = 0;
      for (unsigned int cell = 0; cell < system.mesh.n_cells(); ++cell)
        for (unsigned int face = 0; face < 4 && is_lens(cell % 40, cell / 40); ++face)
        {
          net += flow.flows[4 * cell + face];
          passing = std::max(passing, flow.flows[4 * cell + face]);
        }
      EXPECT_GT(passing, 1e-16);
      EXPECT_NEAR(net / passing, 0, 1e-8);
      EXPECT_NEAR(flow.heads[17 * 40 + 12], 0.5, 1e-8); // by symmetry
    }

    TEST_P(Darcy, RechargeAndInflowLeaveThroughARiverBed)
    {
      // U = 0.3 + 0.01 x, and h' = -U / 2. The bed is nearly a wall, or nearly absent.
      for (const double bed : {0.5, 1e-14, 1e20})
      {
        DarcySystem system = section(30, 1, 1, [](unsigned int, unsigned int) { return 2; });
        system.sources.assign(30, 0.01);
        system.inflows = {{{0, 0}, 0.3}};
        system.heads = {{{29, 1}, 7, bed}};
        const DarcyFlow flow = solve_darcy(system, GetParam());

        ASSERT_TRUE(flow.balances());
        for (unsigned int cell = 0; cell < 30; ++cell)
          EXPECT_NEAR(flow.flows[4 * cell + 1], 0.3 + 0.01 * (cell + 1), 1e-9);
        EXPECT_NEAR(flow.face_heads[0] / (7 + 0.6 / bed + (0.3 * 30 + 0.005 * 900) / 2), 1, 1e-9);
      }
    }

    TEST_P(Darcy, EqualHeadsLeaveTheWaterExactlyStill)
    {
      DarcySystem system = section(8, 8, 1, [](unsigned int i, unsigned int j) { return 1. + i * j; });
      set_end_heads(system, 8, 0.1, 0.1);
      const DarcyFlow flow = solve_darcy(system, GetParam());
      EXPECT_TRUE(flow.balances());
      EXPECT_EQ(flow.flows, std::vector<double>(256));
    }

    TEST_P(Darcy, AContrastBeyondItsDigitsIsNotCalledBalanced)
    {
      DarcySystem system = section(30, 4, 1, [](unsigned int i, unsigned int) { return i / 10 == 1 ? 1 : 1e-60; });
      set_end_heads(system, 30, 1, 0.3);
      system.sources.assign(120, 1e-62);
      const DarcyFlow flow = solve_darcy(system, GetParam());
      EXPECT_FALSE(flow.balances());
      EXPECT_LT(flow.worst_cell, 120U);
    }

    INSTANTIATE_TEST_SUITE_P(Methods, Darcy, ::testing::Values(DarcyMethod::direct, DarcyMethod::multigrid));
  } // namespace
} // namespace ventcel
