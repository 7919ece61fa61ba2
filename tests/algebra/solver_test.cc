#include "box_cells.h"

#include <ventcel/algebra/dense_front.h>
#include <ventcel/algebra/panel_solver.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace ventcel
{
  namespace
  {
    using testing::box_cells;

    /// Cell values are needed, and a random third of the multipliers.
    ElementSystem system_of(const HybridCells &mesh)
    {
      std::mt19937 random(2);
      ElementSystem system = mesh.system(0.7);
      for (unsigned int unknown = mesh.n_cells(); unknown < system.n_unknowns(); ++unknown)
        system.auxiliary[unknown] = random() % 3 != 0;
      return system;
    }

    /// The solution in one lane, where lane k has the right-hand side (k + 1) sin(cell).
    std::vector<double> solution(const ElementSystem &system, Factorization &solver, const unsigned int width,
                                 const unsigned int lane)
    {
      std::vector<double> x(solver.n_slots() * width), unknowns;
      for (unsigned int cell = 0; cell < system.n_elements(); ++cell)
        for (unsigned int k = 0; k < width; ++k)
          x[solver.slot(cell) * width + k] = (k + 1) * std::sin(cell + 1);
      solver.solve(x.data(), width);
      solver.expand(x.data() + lane, width, unknowns);
      return unknowns;
    }

    void expect_multiple(const std::vector<double> &found, const double factor, const std::vector<double> &expected)
    {
      ASSERT_EQ(found.size(), expected.size());
      double mean_error = 0;
      for (std::size_t i = 0; i < found.size(); ++i)
        mean_error += std::abs(found[i] - factor * expected[i]) / found.size();
      EXPECT_LT(mean_error, 1e-12);
    }

    const std::vector<std::vector<unsigned int>> shapes = {{1, 1},   {37, 1},   {3, 3},      {13, 29},
                                                           {90, 75}, {5, 4, 3}, {14, 13, 12}};

    TEST(PanelSolver, LeavesNoResidualOnAnyShapeAndInstructionSet)
    {
      for (const auto &shape : shapes)
        for (int set = 0; set <= int(simd::best()); ++set)
        {
          const HybridCells mesh = box_cells(shape, 0.3, 1);
          const ElementSystem system = system_of(mesh);
          PanelSolver solver(system, simd::InstructionSet(set));
          EXPECT_LT(backward_error(system, solver), 1e-12) << mesh.n_cells() << " cells, instruction set " << set;
          expect_multiple(solution(system, solver, max_lanes, 5), 6, solution(system, solver, 1, 0));
        }
    }

    TEST(PanelSolver, NeedsNoOrderInTheCoordinates)
    {
      const HybridCells mesh = box_cells({17, 11}, 1, 0.5);
      ElementSystem system = system_of(mesh);
      std::shuffle(system.boxes.begin(), system.boxes.end(), std::mt19937(3));
      PanelSolver shuffled(system);
      EXPECT_LT(backward_error(system, shuffled), 1e-13);

      std::fill(system.boxes.begin(), system.boxes.end(), Box());
      PanelSolver coincident(system);
      EXPECT_LT(backward_error(system, coincident), 1e-13);
    }

    TEST(PanelSolver, StoresAboutWhatTheEstimateSays)
    {
      for (const auto &shape : {std::vector<unsigned int>{96, 64}, {16, 16, 12}})
      {
        const HybridCells mesh = box_cells(shape, 1, 0);
        ElementSystem system = mesh.system(1);
        std::fill(system.auxiliary.begin() + mesh.n_cells(), system.auxiliary.end(), true);
        const double estimate =
          estimated_factor_size({double(shape[0]), double(shape[1]), shape.size() == 3 ? shape[2] : 1.});
        EXPECT_NEAR(PanelSolver(system).streamed_bytes() / 8. / estimate, 1, 0.2);
      }
    }

    TEST(Factorization, AllSolversAgreeInEveryLane)
    {
      const HybridCells mesh = box_cells({12, 9}, 0.1, 2);
      const ElementSystem system = system_of(mesh);
      const std::vector<double> expected = solution(system, *factorize(system, LinearSolver::panels), 1, 0);
      for (const LinearSolver kind : {LinearSolver::umfpack, LinearSolver::trilinos})
        expect_multiple(solution(system, *factorize(system, kind), max_lanes, 2), 3, expected);
    }

    /// A chain of two-by-two blocks [0 1; 1 0] on the shared unknowns: regular, but every leaf of it is singular.
    ElementSystem chain_without_diagonal(const unsigned int n_elements)
    {
      ElementSystem system;
      system.auxiliary.resize(2 * n_elements + 1);
      for (unsigned int e = 0; e < n_elements; ++e)
      {
        system.boxes.push_back({{float(e), 0, 0}, {1, 0, 0}});
        system.unknowns.insert(system.unknowns.end(), {e, n_elements + e, n_elements + e + 1});
        system.offsets.push_back(system.unknowns.size());
      }
      system.matrix = [](unsigned int, double *matrix) {
        std::copy_n(std::array{1., 0., 0., 0., 0., 1., 0., 1., 0.}.begin(), 9, matrix);
      };
      return system;
    }

    TEST(Factorization, FallsBackWhereAPivotLiesOutsideItsBlock)
    {
      const ElementSystem system = chain_without_diagonal(31);
      PanelSolver panels(system);
      ASSERT_GT(backward_error(system, panels), 1e-3);
      const auto replacement = factorize(system, LinearSolver::panels);
      EXPECT_LT(backward_error(system, *replacement), 1e-14);
      EXPECT_TRUE(replacement->replaces_panels);
      EXPECT_FALSE(factorize(system, LinearSolver::umfpack)->replaces_panels);
    }

    TEST(Factorization, ReportsASingularMatrix)
    {
      EXPECT_THROW(factorize(chain_without_diagonal(30), LinearSolver::panels), std::runtime_error);
    }

    TEST(DenseFront, EliminatingEverythingInvertsAMatrixThatNeedsPivoting)
    {
      std::mt19937 random(4);
      for (const unsigned int n : {2U, 11U, 50U, 90U})
      {
        const unsigned int stride = n + 3;
        std::vector<double> a(n * stride);
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
            a[i * stride + j] = i == j ? 0 : std::uniform_real_distribution(-1., 1.)(random);
        std::vector<double> inverse = a;
        eliminate(inverse.data(), n, stride, n);

        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
          {
            double product = 0;
            for (unsigned int k = 0; k < n; ++k)
              product += a[i * stride + k] * inverse[k * stride + j];
            ASSERT_NEAR(product, i == j, 1e-10) << "for n = " << n;
          }
      }
    }
  } // namespace
} // namespace ventcel
