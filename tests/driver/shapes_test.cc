#include "distorted_mesh.h"

#include <ventcel/driver/simulation.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    using testing::Cut;

    template <int dim>
    void cut_in_quadrants(dealii::Triangulation<dim> &triangulation)
    {
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id((cell->center()[0] > 0.5) + 2 * (cell->center()[1] > 0.5));
    }

    template <int dim>
    Field<dim> bell()
    {
      return [](const dealii::Point<dim> &p)
      { return std::exp(-20 * (std::pow(p[0] - 0.4, 2) + std::pow(p[1] - 0.4, 2))); };
    }

    template <int dim>
    void expect_a_linear_solution(const Cut cut, const bool lumping)
    {
      SCOPED_TRACE("dimension " + std::to_string(dim) + ", cut " + std::to_string(int(cut)));
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, cut, 4, 0.25);
      cut_in_quadrants(triangulation);

      const auto linear = [](const dealii::Point<dim> &p) { return 1 + 2 * p[0]; };
      Problem<dim> problem;
      problem.materials[0].diffusion.assign(dim * dim, 0.5);
      for (unsigned int d = 0; d < dim; ++d)
        problem.materials[0].diffusion[d * (dim + 1)] = 2.;
      problem.materials[0].initial_value = problem.boundaries[0].value = linear;
      problem.exact_flux.emplace().fill(-1.);
      problem.exact_flux->front() = -4.;

      Settings settings;
      settings.discretization.lumping = lumping;
      settings.time.steps = {{4, 3, 3, 2}};
      settings.schwarz.tolerance = 1e-12;
      settings.output.points = {std::vector<double>(dim, 0.31), std::vector<double>(dim, 1.)};
      const Results results = Simulation<dim>(triangulation, problem, settings).run();
      EXPECT_LT(*results.flux_error, 1e-9);
      EXPECT_NEAR(results.points[0].values[0], 1.62, 1e-9);
      EXPECT_NEAR(results.points[0].values[1], 3, 1e-9);
    }

    TEST(EveryShape, ALinearSolutionIsExactWithUnequalSteps)
    {
      for (const bool lumping : {false, true})
      {
        for (const Cut cut : testing::all_cuts<2>())
          expect_a_linear_solution<2>(cut, lumping);
        for (const Cut cut : testing::all_cuts<3>())
          expect_a_linear_solution<3>(cut, lumping);
      }
    }

    /// No diffusion at all; no transverse dispersion; dispersion alone, with half of the water or all of it still.
    template <int dim>
    std::vector<Material<dim>> materials_with_a_singular_d()
    {
      std::vector<Material<dim>> materials(5);
      materials[0].velocity[0] = materials[1].velocity[0] = materials[2].velocity[0] = 1;
      materials[1].velocity[1] = materials[2].velocity[1] = 0.4;
      materials[3].velocity[0] = [](const dealii::Point<dim> &p) { return std::max(p[1] - 0.5, 0.); };
      for (unsigned int m = 2; m < materials.size(); ++m)
        materials[m].longitudinal_dispersivity = 0.1;
      materials[3].transverse_dispersivity = materials[4].transverse_dispersivity = 0.01;
      return materials;
    }

    template <int dim>
    void expect_the_single_domain_without_diffusion(const Cut cut, const double distortion, const Advection advection)
    {
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, cut, dim == 2 ? 8 : 4, distortion);
      cut_in_quadrants(triangulation);
      Problem<dim> problem;
      problem.boundaries[0].type = BoundaryType::open;
      Settings settings;
      settings.discretization = {advection, advection != Advection::centered};
      settings.time = {{0.4}, {{4}}, 1};
      settings.single_domain_steps = {4};
      settings.schwarz.tolerance = advection == Advection::centered ? 1e-8 : 1e-9; // the first is near round-off
      const std::vector<Material<dim>> materials = materials_with_a_singular_d<dim>();
      for (const Material<dim> &material : materials)
      {
        SCOPED_TRACE(::testing::Message() << dim << "D, cut " << int(cut) << ", advection " << int(advection)
                                          << ", material " << &material - materials.data());
        problem.materials = {material};
        problem.materials[0].initial_value = bell<dim>();
        const Results results = Simulation<dim>(triangulation, problem, settings).run();
        EXPECT_TRUE(results.converged);
        EXPECT_LT(*results.concentration_error, advection == Advection::centered ? 1e-4 : 1e-6); // it damps no error
        EXPECT_NEAR(results.mass.initial + results.mass.boundary, results.mass.final, 1e-8);
      }
    }

    TEST(SingularDiffusion, SubdomainsGiveTheSingleDomain)
    {
      for (const Advection advection : {Advection::centered, Advection::upwind, Advection::minimal_upwind})
      {
        expect_the_single_domain_without_diffusion<2>(Cut::none, 0, advection);
        expect_the_single_domain_without_diffusion<2>(Cut::some_columns, 0.2, advection);
        expect_the_single_domain_without_diffusion<3>(Cut::some_columns, 0.2, advection);
      }
    }

    TEST(SingularDiffusion, StillWaterOnlyDecays)
    {
      dealii::Triangulation<2> triangulation;
      testing::distorted_cube(triangulation, Cut::some_columns, 4, 0.2);
      cut_in_quadrants(triangulation);
      Problem<2> problem;
      problem.materials[0].longitudinal_dispersivity = 10;
      problem.materials[0].initial_value = 8;
      problem.materials[0].decay_rate = 3;
      Settings settings;
      settings.time.steps = {{3}};
      for (const double c : Simulation<2>(triangulation, problem, settings).run().concentration)
        EXPECT_NEAR(c, 1, 1e-13);
    }

    TEST(SingularDiffusion, AnObliqueCloudSpreadsAlongTheFlowAlone)
    {
      dealii::Triangulation<2> triangulation;
      testing::distorted_cube(triangulation, 50, 0);
      for (const double transverse : {0., 1e-9, 1e-5})
      {
        // The cells' means alone are 6% off this cloud, and the textbook's element over 100%.
        const auto cloud = [](const dealii::Point<2> &p, const double t)
        {
          const double x = p[0] - 0.3, y = p[1] - 0.35, variance = 0.005 + 2 * 0.02 * t;
          return std::exp(-std::pow(0.8 * x + 0.6 * y - t, 2) / (2 * variance) -
                          std::pow(0.8 * y - 0.6 * x, 2) / 0.01) /
                 std::sqrt(variance);
        };
        Problem<2> problem;
        problem.materials[0].velocity = {0.8, 0.6};
        problem.materials[0].longitudinal_dispersivity = 0.02;
        problem.materials[0].transverse_dispersivity = transverse;
        problem.materials[0].initial_value = [&](const dealii::Point<2> &p) { return cloud(p, 0); };
        problem.boundaries[0].type = BoundaryType::open;
        problem.exact_concentration = cloud;
        Settings settings;
        settings.time = {{0.25}, {{200}}, 1};
        EXPECT_LT(*Simulation<2>(triangulation, problem, settings).run().concentration_error, 0.08);
      }
    }
  } // namespace
} // namespace ventcel
