#include "distorted_mesh.h"

#include <ventcel/driver/simulation.h>
#include <ventcel/flow/flow_source.h>

#include <gtest/gtest.h>

#include <map>

namespace ventcel
{
  namespace
  {
    /// A well that injects c = 1 until t = 2 and then pumps, under recharge, with a head all around.
    template <int dim>
    Problem<dim> well_under_recharge()
    {
      Problem<dim> problem;
      problem.flow = FlowModel::darcy;
      Material<dim> &ground = problem.materials[0];
      ground.conductivity = ground.diffusion = {1.};
      ground.initial_value = ground.inflow_value = 1;
      ground.water_source = 0.5;
      problem.boundaries[0].type = BoundaryType::open;
      problem.boundaries[0].value = 1;
      problem.boundaries[0].head = 0.;
      problem.wells = {{"W", {0.43, 0.5}, {}, Field<dim>::from_table({{0, 3}, {1, 3}, {2, -1}}), 1.}};
      return problem;
    }

    std::map<std::string, double> by_name(const std::vector<NamedValue> &terms)
    {
      std::map<std::string, double> values;
      for (const auto &[name, value] : terms)
        values[name] = value;
      return values;
    }

    TEST(Water, AFlowIsMadeAgainOnlyWhereItsDataChange)
    {
      dealii::Triangulation<2> triangulation;
      testing::distorted_cube(triangulation, 6, 0.2);
      const Problem<2> problem = well_under_recharge<2>();
      const Mesh<2> mesh(triangulation);
      const Regions regions(mesh, problem);
      const auto source = make_flow_source(mesh, problem, regions, {}, {});

      const auto first = source->flow(0, 1);
      EXPECT_EQ(source->flow(1, 2), first);
      const auto pumping = source->flow(2, 3);
      EXPECT_NE(pumping, first);
      EXPECT_EQ(source->flow(3, 9), pumping);
      EXPECT_EQ(source->fitting_ends({0.5, 9}), (std::vector<double>{0.5, 2, 9}));
      EXPECT_THROW(source->check_periods({0.5, 9}), InputError);
    }

    TEST(Water, AProgramGetsBothBudgetsOnADistortedMesh)
    {
      dealii::Triangulation<3> triangulation;
      testing::distorted_cube(triangulation, 4, 0.2);
      Settings settings;
      settings.decomposition.partition = Partition::single;
      settings.time.ends = {2, 3};
      settings.output.observations = {{"middle", {0.5, 0.5, 0.5}}};
      const Results results = Simulation<3>(triangulation, well_under_recharge<3>(), settings).run();

      EXPECT_NEAR(results.minimum, 1, 1e-12);
      EXPECT_NEAR(results.maximum, 1, 1e-12);
      EXPECT_NEAR(by_name(results.water).at("Boundary"), 1 - 0.5, 1e-12);
      EXPECT_NEAR(by_name(results.budget).at("well: W"), 3 * 2 - 1, 1e-12);
      EXPECT_NEAR(results.mass.source, 5 + 0.5 * 3, 1e-12);
      EXPECT_LT(results.observations.at(0).head.value(), 0);
    }
  } // namespace
} // namespace ventcel
