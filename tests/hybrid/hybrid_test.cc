#include "box_cells.h"

#include <ventcel/hybrid/stepper.h>

#include <gtest/gtest.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    using testing::box_cells;

    /// All unknowns after the steps of a grid, from c = 1.
    std::vector<double> march(const HybridCells &mesh, const TimeGrid &grid, const std::vector<const Load *> &loads)
    {
      std::vector<double> storage(mesh.n_unknowns()), unknowns(mesh.n_cells(), 1.);
      std::fill_n(storage.begin(), mesh.n_cells(), 1 / grid.step());
      Stepper stepper(mesh.system(1 / grid.step()), storage, loads, LinearSolver::panels, 1);
      stepper.begin(grid, 1, true);
      stepper.start_lane(0, unknowns);
      for (unsigned int step = 0; step < grid.n_steps; ++step)
      {
        stepper.form_right_hand_side({step});
        stepper.solve();
      }
      stepper.expand(0, unknowns);
      return unknowns;
    }

    TEST(HybridCells, AConstantMovesWithTheWaterAlone)
    {
      for (const Advection advection : {Advection::centered, Advection::upwind, Advection::minimal_upwind})
      {
        const HybridCells mesh = box_cells({1, 1}, 0.7, 3, advection);
        const std::vector<double> twos(mesh.n_unknowns(), 2.);
        for (unsigned int face = 0; face < 4; ++face)
        {
          const CellForm form = mesh.flux_form({0, face});
          EXPECT_DOUBLE_EQ(mesh.flux({0, face}, twos), 2 * mesh.flows[face]);
          EXPECT_NEAR(std::accumulate(form.begin(), form.end(), 0.), mesh.flows[face], 1e-15);
        }
      }
    }

    TEST(HybridCells, UpwindingCarriesTheCellValueOutAndTheMultiplierIn)
    {
      const HybridCells mesh = box_cells({1}, 0, 3, Advection::upwind);
      EXPECT_EQ(mesh.flux({0, 0}, {5., 7., 11.}), -3 * 7);
      EXPECT_EQ(mesh.flux({0, 1}, {5., 7., 11.}), 3 * 5);
    }

    TEST(Stepper, DecayFollowsItsAmplificationFactor)
    {
      HybridCells mesh = box_cells({3, 2}, 1, 0);
      for (HybridCells::Cell &cell : mesh.cells)
        cell.decay_rate = 0.8;
      EXPECT_NEAR(march(mesh, {0, 2, 10}, {})[4], std::pow(1 + 0.8 * 0.2, -10), 1e-14);
    }

    TEST(Stepper, LoadsAreTakenAtTheEndOfEachStep)
    {
      const HybridCells mesh = box_cells({2, 1}, 1, 0);
      const Load steady{0, {0}, TimeFactor::from_function([](const double t) { return t; }), "", {3.}, {}};
      const Load changing{0,
                          {1},
                          2.,
                          "",
                          {},
                          [](const double t, std::vector<double> &values)
                          {
                            values = {t * t};
                            return ValueRange();
                          }};
      const std::vector<double> c = march(mesh, {0, 4, 4}, {&steady, &changing});
      EXPECT_NEAR(c[0] + c[1], 2 + 3 * (1 + 2 + 3 + 4) + 2 * (1 + 4 + 9 + 16), 1e-12);
    }

    TEST(Stepper, LoadsThatOverlapAddUp)
    {
      const Load first{0, {0, 1}, 1., "", {3., 5.}, {}}, second{0, {1, 1}, 2., "", {7., 11.}, {}};
      const std::vector<double> c = march(box_cells({2, 1}, 1, 0), {0, 1, 1}, {&first, &second});
      EXPECT_NEAR(c[0] + c[1], 2 + 3 + 5 + 2 * (7 + 11), 1e-12);
    }

    TEST(Stepper, AHeldCellFeedsWhatIsWithdrawnElsewhere)
    {
      // In the steady state, the flux q c_3 falls from the held value over three cells.
      HybridCells mesh = box_cells({4}, 1, 0);
      mesh.held_cells = {0};
      mesh.cells[0].decay_rate = 0.25;
      mesh.cells[3].withdrawal = 0.5;
      const Load held{0, {mesh.supply(0)}, mesh.held_scale(0, 1e-9), "", {7.}, {}};
      const std::vector<double> x = march(mesh, {0, 4e9, 4}, {&held});
      EXPECT_NEAR(x[0], 7, 1e-13);
      EXPECT_NEAR(x[mesh.supply(0)], 0.25 * 7, 1e-12);
      EXPECT_NEAR(mesh.flux({0, 1}, x), 0.5 * x[3], 1e-12);
      EXPECT_NEAR(x[0] - x[3], 0.5 * x[3] * (2 + 2. / 3), 1e-12); // a third of a cell's resistance at each end
    }

    TEST(Stepper, OpenEndsReachTheInflowConcentration)
    {
      HybridCells mesh = box_cells({5}, 1, 2);
      mesh.rules.front() = mesh.rules.back() = FaceRule::open;
      const Load inflow{0, {mesh.multiplier({0, 0})}, 1., "", {2 * 7.}, {}};
      for (const double value : march(mesh, {0, 1e6, 5}, {&inflow}))
        EXPECT_NEAR(value, 7, 1e-12);
    }

    TEST(LoadCache, EvaluatesEachKeptStepOnce)
    {
      unsigned int calls = 0;
      const Load load{0,
                      {0},
                      1.,
                      "",
                      {},
                      [&](const double t, std::vector<double> &values)
                      {
                        values = {t};
                        ++calls;
                        return ValueRange{t, t};
                      }};
      LoadCache cache(load, 4);
      for (const unsigned int step : {0U, 1U, 0U, 3U, 1U, 4U, 3U})
        EXPECT_EQ(cache.at(TimeScheme::backward_euler(), {0, 5, 5}, step).front().values[0], step + 1);
      EXPECT_EQ(calls, 4U);
    }
  } // namespace
} // namespace ventcel
