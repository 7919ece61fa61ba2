#include "distorted_mesh.h"

#include <ventcel/base/input_error.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/diffusion_tensor.h>
#include <ventcel/fem/interface_mesh.h>
#include <ventcel/fem/partition.h>
#include <ventcel/flow/given_flow.h>
#include <ventcel/measure/points.h>

#include <gtest/gtest.h>

#include <atomic>

namespace ventcel
{
  namespace
  {
    using testing::distorted_cube;

    TEST(Medium, DispersionIsLongitudinalAlongTheFlowAndTransverseAcrossIt)
    {
      dealii::Triangulation<2> triangulation;
      distorted_cube(triangulation, 4, 0.2);
      Problem<2> problem;
      problem.materials[0].velocity = {3., 4.};
      problem.materials[0].diffusion = {0.5};
      problem.materials[0].longitudinal_dispersivity = 2;
      problem.materials[0].transverse_dispersivity = 0.1;
      const Mesh<2> mesh(triangulation);
      const Regions regions(mesh, problem);
      const Medium<2> medium(mesh, problem, regions, {}, GivenFlowSource<2>(mesh, problem, regions).flow(0, 1));

      const dealii::Tensor<1, 2> along({0.6, 0.8}), across({-0.8, 0.6});
      EXPECT_LT((medium.diffusions[5] * along - (0.5 + 2 * 5) * along).norm(), 1e-12);
      EXPECT_LT((medium.diffusions[5] * across - (0.5 + 0.1 * 5) * across).norm(), 1e-12);
      EXPECT_TRUE(medium_warnings(medium).texts().empty());
    }

    TEST(Medium, TheVerticalDispersivityActsBetweenZAndTheOtherAxes)
    {
      // Zheng and Wang's MT3DMS manual (1999), equations 11a to 11f, for |u| = 7.
      const auto d = 7. * dispersion(dealii::Tensor<1, 3>({2, 3, 6}), {100, 10, 1});
      EXPECT_NEAR(d[0][0], 100 * 4 + 10 * 9 + 36, 1e-11);
      EXPECT_NEAR(d[1][1], 100 * 9 + 10 * 4 + 36, 1e-11);
      EXPECT_NEAR(d[2][2], 100 * 36 + 4 + 9, 1e-11);
      EXPECT_NEAR(d[0][1], 90 * 6, 1e-11);
      EXPECT_NEAR(d[0][2], 99 * 12, 1e-11);
      EXPECT_NEAR(d[1][2], 99 * 18, 1e-11);
    }

    TEST(InterfaceMesh, CarriesTheTangentialCoefficientsOfEachSide)
    {
      dealii::Triangulation<3> triangulation;
      distorted_cube(triangulation, 4, 0);
      Problem<3> problem;
      problem.materials[0].diffusion = {1., 2., 3.};
      problem.materials[0].velocity = {7., 8., 0.};
      problem.materials.push_back(problem.materials[0]);
      problem.materials[1].where = [](const dealii::Point<3> &p) { return p[0] > 0.5; };
      problem.materials[1].diffusion = {4., 5., 6.};
      Settings settings;
      settings.decomposition.partition = Partition::materials;
      const Mesh<3> mesh(triangulation);
      const Regions regions(mesh, problem);
      const Medium<3> medium(mesh, problem, regions, {}, GivenFlowSource<3>(mesh, problem, regions).flow(0, 1));
      const Decomposition decomposition(mesh, assign_cells(medium, settings));
      const InterfaceMesh<3> surface(medium, decomposition.interfaces.at(0), fixed_ridges(medium));

      const InterfaceModel model = surface.model(surface.faces());
      EXPECT_TRUE(model.fixed_rim);
      EXPECT_NEAR(model.sides[1].normal_velocity, -7, 1e-13);
      EXPECT_NEAR(model.sides[1].tangential_diffusion[1][1], 6, 1e-13);
      EXPECT_NEAR(model.length[1] / model.spacing[1], 4, 1e-13);

      const HybridCells second = surface.assemble({mesh, {{}, {}, ElementKind::mimetic, 0}})[1];
      EXPECT_EQ(second.rules.size(), 2U * 4 * 5);
      EXPECT_NEAR(second.conductance({5, 0}), 4 * 5, 1e-12); // on a square, B is D [4 2; 2 4]
      EXPECT_NEAR(second.conductance({5, 2}), 4 * 6, 1e-12);
      EXPECT_NEAR(second.flows[second.index({5, 1})], 8 * 0.25, 1e-13);
    }

    TEST(Probes, APointOnAFaceBelongsToTheCellWithTheLowestNumber)
    {
      dealii::Triangulation<2> triangulation;
      distorted_cube(triangulation, 10, 0);
      dealii::GridTools::shift(dealii::Tensor<1, 2>({5e6, 0}), triangulation);
      const Mesh<2> mesh(triangulation);
      const std::vector<Probe> probes =
        locate_points(mesh, {{}, {}, {{5e6 + 0.3, 0.1}, {5e6 + 1, 1}, {5e6 + 0.31, 0.11}}});
      EXPECT_EQ(probes[0].cell, 2U);
      EXPECT_EQ(probes[1].cell, 99U);
      EXPECT_EQ(probes[2].cell, 13U);
      EXPECT_THROW(locate_points(mesh, {{}, {}, {{5e6 + 1.0001, 0.5}}}), InputError);
    }

    TEST(Regions, ManyMaterialsAreTestedOnFewCellsEach)
    {
      dealii::Triangulation<2> triangulation;
      distorted_cube(triangulation, 64, 0);
      std::atomic<unsigned int> n_tests = 0;
      Problem<2> problem;
      for (unsigned int row = 0; row < 16; ++row)
        for (unsigned int column = 0; column < 16; ++column)
        {
          const auto meets = [=](const dealii::Point<2> &lower, const dealii::Point<2> &upper) {
            return 16 * upper[0] > column && 16 * lower[0] < column + 1 && 16 * upper[1] > row &&
                   16 * lower[1] < row + 1;
          };
          Field<2> &where = problem.materials.emplace_back().where = [&n_tests, meets](const dealii::Point<2> &p)
          {
            ++n_tests;
            return meets(p, p);
          };
          where.set_zero_test(std::not_fn(meets));
        }

      const Regions regions(Mesh<2>(triangulation), problem);
      for (unsigned int cell = 0; cell < 64 * 64; ++cell)
        ASSERT_EQ(regions.material_of_cell[cell], 1 + cell % 64 / 4 + 16 * (cell / 64 / 4));
      EXPECT_LE(n_tests, 256U * 64);
    }

    TEST(Mesh, AHangingNodeDividesAFace)
    {
      dealii::Triangulation<2> triangulation;
      distorted_cube(triangulation, 2, 0);
      triangulation.begin_active()->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();

      // The first active cell is the lower right one, whose west face is divided.
      const Mesh<2> mesh(triangulation);
      ASSERT_EQ(mesh.n_faces(0), 5U);
      for (const unsigned int part : {0U, 4U})
      {
        const CellFace other = mesh.across({0, part});
        EXPECT_EQ(mesh.across(other).face, part);
        EXPECT_EQ(mesh.geometry(0).face_centre(part), mesh.geometry(other.cell).face_centre(other.face));
        EXPECT_EQ(mesh.geometry(0).normal(part), -mesh.geometry(other.cell).normal(other.face));
      }

      triangulation.begin_active()->face(0)->child(0)->vertex(1)[0] += 0.05;
      EXPECT_THROW(Mesh<2>{triangulation}, InputError);
    }

    TEST(Mesh, APartitionHasNoEmptyPart)
    {
      dealii::Triangulation<2> triangulation;
      distorted_cube(triangulation, 4, 0);
      for (unsigned int n_parts = 2; n_parts <= 16; ++n_parts)
      {
        const std::vector<unsigned int> parts = unweighted_partition(Mesh<2>(triangulation), n_parts);
        EXPECT_EQ(std::set<unsigned int>(parts.begin(), parts.end()).size(), n_parts);
      }
    }
  } // namespace
} // namespace ventcel
