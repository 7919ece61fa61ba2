#include "box_cells.h"

#include <ventcel/algebra/factorization.h>
#include <ventcel/schwarz/fitted_condition.h>

#include <gtest/gtest.h>

#include <random>

namespace ventcel
{
  namespace
  {
    InterfaceSide side_with(const double diffusion, const double velocity)
    {
      InterfaceSide side;
      side.normal_diffusion = side.tangential_diffusion[0][0] = diffusion;
      side.normal_velocity = velocity;
      return side;
    }

    /// The flux that a long column of unit cells draws through its first face, held at 1, in one step from zero.
    double drawn_by_a_column(const double diffusion, const double outflow, const Advection advection, const double z)
    {
      HybridCells column = testing::box_cells({400}, diffusion, -outflow, advection);
      column.rules.front() = column.rules.back() = FaceRule::fixed;
      const auto factors = factorize(column.system(z), LinearSolver::umfpack);
      std::vector<double> x(factors->n_slots()), unknowns;
      x[factors->slot(column.multiplier({0, 0}))] = column.fixed_scale({0, 0});
      factors->solve(x.data(), 1);
      factors->expand(x.data(), 1, unknowns);
      return -column.flux({0, 0}, unknowns);
    }

    TEST(CellRow, HasTheImpedanceOfALongColumnOfCells)
    {
      for (const Advection advection : {Advection::centered, Advection::upwind, Advection::minimal_upwind})
        for (const double velocity : {-7., -0.3, 0., 0.3, 7.})
          for (const double z : {0.05, 1., 300.})
            EXPECT_NEAR(CellRow(side_with(0.4, velocity), 1, {advection, false}).impedance(z).real(),
                        drawn_by_a_column(0.4, velocity, advection, z), 1e-10)
              << "velocity " << velocity << ", z " << z;
    }

    TEST(CellRow, TendsToTheHalfSpaceAsItsCellsShrink)
    {
      const std::complex<double> z(0.7, 5);
      for (const bool lumping : {false, true})
        for (const double a : {-2., 0., 2.})
        {
          const std::complex<double> sigma = (std::sqrt(a * a + 4 * 0.3 * z) - a) / 2.;
          EXPECT_LT(std::abs(CellRow(side_with(0.3, a), 1e-7, {Advection::centered, lumping}).impedance(z) - sigma),
                    1e-9);
        }
    }

    TEST(FittedCondition, IsPositiveAndContractsAcrossAnyJumpInAnyUnits)
    {
      std::mt19937 random(3);
      const auto decades = [&](const double low, const double high)
      { return std::pow(10, std::uniform_real_distribution(low, high)(random)); };
      for (unsigned int trial = 0; trial < 200; ++trial)
      {
        const double velocity = decades(-6, 0);
        std::array<double, 2> diffusions = {decades(-6, 0), decades(-6, 0)};
        InterfaceFace face;
        face.depths = {decades(-4, -1), decades(-4, -1)};
        face.widths[0] = decades(-3, -1);
        face.extent = 1;

        std::array<Transmission, 2> fits;
        for (const double unit : {1., 3e7})
        {
          InterfaceModel model;
          model.length[0] = 1;
          model.window = unit;
          model.larger_step = unit / 20;
          model.step = model.larger_step / (1 + trial % 2);
          face.sides = {side_with(diffusions[0] / unit, velocity / unit),
                        side_with(diffusions[1] / unit, -velocity / unit)};
          const std::vector<Mode> modes = face_modes(model, face, {Advection::upwind, true});
          fits[unit > 1] = fit_transmission(face, modes);
          EXPECT_LT(largest_factor(modes, fits[unit > 1]), 1) << "trial " << trial;
        }
        EXPECT_GT(fits[0].alpha[0] - velocity / 2, 0);
        EXPECT_GT(fits[0].alpha[1] + velocity / 2, 0);
        EXPECT_NEAR(3e7 * fits[1].alpha[0] / fits[0].alpha[0], 1, 1e-8);
      }
    }
  } // namespace
} // namespace ventcel
