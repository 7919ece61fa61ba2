#include "distorted_mesh.h"

#include <ventcel/driver/simulation.h>
#include <ventcel/fem/dof_vectors.h>

#include <deal.II/dofs/dof_handler.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    const std::vector<Discretization> fracture_schemes = {{Advection::upwind, true},
                                                          {Advection::minimal_upwind},
                                                          {{}, {}, ElementKind::polynomial, 0},
                                                          {{}, {}, ElementKind::polynomial, 1},
                                                          {{}, {}, ElementKind::polynomial, 2}};

    template <int dim>
    Material<dim> &add_fracture(Problem<dim> &problem, const double aperture)
    {
      Material<dim> &fracture = problem.materials.emplace_back(Material<dim>(problem.materials[0]));
      fracture.name = std::to_string(problem.materials.size());
      fracture.aperture = aperture;
      return fracture;
    }

    template <int dim>
    Field<dim> middle_plane(const unsigned int axis)
    {
      return [axis](const dealii::Point<dim> &p) { return std::abs(p[axis] - 0.5) < 1e-9 ? 1. : 0.; };
    }

    /// Water and solute go from x = 0 to x = 1, between walls.
    template <int dim>
    Problem<dim> flow_along_x()
    {
      Problem<dim> problem;
      problem.flow = FlowModel::darcy;
      problem.materials[0].conductivity = {1.};
      problem.boundaries[0].type = BoundaryType::open;
      problem.boundaries.push_back({"in", {Side::xmin}, 1., {}, BoundaryType::concentration, 1., {}, 1.});
      problem.boundaries.push_back({"out", {Side::xmax}, 1., {}, BoundaryType::open, 0., {}, 0.});
      return problem;
    }

    double value_of(const std::vector<NamedValue> &terms, const std::string &name)
    {
      return std::find_if(terms.begin(), terms.end(), [&](const NamedValue &term) { return term.name == name; })->value;
    }

    /// Along a fracture the conductances add up, and across it the resistances. Diffusion obeys the same law.
    template <int dim>
    void expect_means_of_layers(const testing::Cut cut, const Discretization &scheme)
    {
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, cut, 2, 0);
      for (const auto &[axis, ratio] : {std::pair(1U, 3e4), std::pair(0U, 2e-5)})
      {
        constexpr double aperture = 1e-4;
        const double expected = axis == 1 ? 1 + ratio * aperture : 1 / (1 + aperture / ratio);
        Problem<dim> problem = flow_along_x<dim>();
        problem.materials[0].diffusion = {1.};
        Material<dim> &fracture = add_fracture(problem, aperture);
        fracture.where = middle_plane<dim>(axis);
        fracture.conductivity = fracture.diffusion = {ratio};
        Settings settings;
        settings.discretization = scheme;
        settings.time.ends = {1e9};
        settings.time.steps = {{1}};
        EXPECT_NEAR(value_of(Simulation<dim>(triangulation, problem, settings).run().water, "Boundary in"), expected,
                    1e-8);

        problem.boundaries[2].head = 1.;
        problem.boundaries[2].type = BoundaryType::concentration;
        EXPECT_NEAR(value_of(Simulation<dim>(triangulation, problem, settings).run().budget, "boundary: in") / 1e9,
                    expected, 1e-6);
      }
    }

    TEST(Fractures, ConductAndBlockLikeLayers)
    {
      for (const Discretization &scheme : fracture_schemes)
      {
        for (const testing::Cut cut : testing::all_cuts<2>())
          expect_means_of_layers<2>(cut, scheme);
        for (const testing::Cut cut : {testing::Cut::none, testing::Cut::upper_half})
          if (scheme.degree != 2U)
            expect_means_of_layers<3>(cut, scheme);
      }
    }

    /// A share of the inner faces, in two materials: they bend, branch, end anywhere and meet on the boundary.
    template <int dim>
    Problem<dim> random_network(dealii::Triangulation<dim> &triangulation, const testing::Cut cut,
                                const unsigned int seed)
    {
      std::mt19937 random(seed);
      const auto power = [&](const double low, const double high)
      { return std::pow(10, std::uniform_real_distribution(low, high)(random)); };
      testing::distorted_cube(triangulation, cut, dim == 2 ? 6 : 3, 0.2, seed);
      for (const auto &face : triangulation.active_face_iterators())
        if (const unsigned int id = random() % 6; id < 2 && !face->at_boundary())
          face->set_manifold_id(id);

      Problem<dim> problem = flow_along_x<dim>();
      problem.materials[0].porosity = 0.1;
      problem.materials[0].diffusion = {power(-4, -1)};
      problem.materials[0].longitudinal_dispersivity = 0.1;
      for (const unsigned int id : {0, 1})
      {
        const double aperture = power(-6, -2);
        Material<dim> &fracture = add_fracture(problem, aperture);
        fracture.tags = {id};
        fracture.conductivity = {id == 0 ? power(-1, 2) / aperture : power(-2, 1) * aperture};
        fracture.retardation = power(0, 2);
      }
      problem.wells.push_back({"W", {0.6, 0.4}, {}, -0.1});
      return problem;
    }

    template <int dim>
    void expect_constant_mass_and_one_domain(const testing::Cut cut, const Discretization &scheme,
                                             const unsigned int seed)
    {
      SCOPED_TRACE("seed " + std::to_string(seed) + " in dimension " + std::to_string(dim));
      try
      { // TRIAL
        dealii::Triangulation<dim> triangulation;
        Problem<dim> problem = random_network(triangulation, cut, seed);
        Settings settings;
        settings.discretization = scheme;
        settings.time.ends = {0.05};
        settings.time.steps = {{4}};
        settings.schwarz.tolerance = 1e-9;
        const Results whole = Simulation<dim>(triangulation, problem, settings).run();
        EXPECT_NEAR(whole.mass.final, whole.mass.boundary + whole.mass.source, 1e-9 * whole.mass.final);

        settings.decomposition.partition = seed % 2 == 0 ? Partition::materials : Partition::graph;
        settings.decomposition.n_parts = 3;
        const Results parts = Simulation<dim>(triangulation, problem, settings).run();
        EXPECT_TRUE(parts.converged) << parts.fault;
        EXPECT_EQ(parts.n_subdomains, 3);
        for (const Results *results : {&whole, &parts})
          for (const std::string &warning : results->warnings)
            EXPECT_TRUE(dim == 3 || warning.find("UMFPACK") == std::string::npos) << warning;
        double distance = 0;
        for (std::size_t cell = 0; cell < whole.concentration.size(); ++cell)
          distance = std::max(distance, std::abs(parts.concentration[cell] - whole.concentration[cell]));
        EXPECT_LT(distance, 1e-5);

        for (Material<dim> &material : problem.materials)
          material.initial_value = 1;
        problem.boundaries[2].value = 1;
        const Results uniform = Simulation<dim>(triangulation, problem, settings).run();
        EXPECT_NEAR(uniform.minimum, 1, 1e-6);
        EXPECT_NEAR(uniform.maximum, 1, 1e-6);
      }
      catch (const std::exception &e)
      {
        ADD_FAILURE() << e.what();
      } // TRIAL
    }

    TEST(Fractures, KeepAConstantAndTheMassInAnyNetwork)
    {
      unsigned int seed = 0;
      for (int rep = 0; rep < (getenv("REP") ? atoi(getenv("REP")) : 1); ++rep) // TRIAL
        for (const Discretization &scheme : fracture_schemes)
        {
          for (const testing::Cut cut : testing::all_cuts<2>())
            expect_constant_mass_and_one_domain<2>(cut, scheme, ++seed);
          for (const testing::Cut cut : {testing::Cut::none, testing::Cut::upper_half})
            if (scheme.degree != 2U)
              expect_constant_mass_and_one_domain<3>(cut, scheme, ++seed);
        }
    }

    /// In tight rock, a plume in a fracture obeys the equation of one dimension lower, through a crossing too.
    template <int dim>
    double error_along_a_fracture(const unsigned int degree, const unsigned int n)
    {
      dealii::Triangulation<dim> triangulation;
      std::vector<unsigned int> counts(dim, n);
      counts[dim - 1] = 2;
      dealii::Point<dim> corner;
      for (unsigned int d = 0; d < dim; ++d)
        corner[d] = 1;
      dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, counts, {}, corner);

      // A steady wave, with u = 1 along x and D = 0.2.
      const auto wave = [](const dealii::Point<dim> &p) { return 2 + std::sin(3 * p[0] + (dim - 2) * 2 * p[1]); };
      Problem<dim> problem;
      problem.boundaries[0].value = wave;
      Material<dim> &fracture = add_fracture(problem, 1e-3);
      fracture.where = middle_plane<dim>(dim - 1);
      fracture.velocity[0] = 1;
      fracture.diffusion = {0.2};
      fracture.initial_value = wave;
      fracture.source = [&](const dealii::Point<dim> &p)
      { return 0.2 * (dim == 2 ? 9 : 13) * (wave(p) - 2) + 3 * std::cos(3 * p[0] + (dim - 2) * 2 * p[1]); };
      add_fracture(problem, 1e-3).where = middle_plane<dim>(0);

      Settings settings;
      settings.discretization = {{}, {}, ElementKind::polynomial, degree};
      settings.time.steps = {{2}};
      std::vector<dealii::Point<dim>> points(40);
      for (unsigned int i = 0; i < points.size(); ++i)
      {
        points[i][0] = (i + 0.3) / 40;
        points[i][1] = std::fmod(0.618 * i + 0.1, 1);
        points[i][dim - 1] = 0.5;
        settings.output.points.emplace_back(&points[i][0], &points[i][0] + dim);
      }
      const std::vector<double> values = Simulation<dim>(triangulation, problem, settings).run().points.back().values;
      double squares = 0;
      for (unsigned int i = 0; i < points.size(); ++i)
        squares += std::pow(values[i] - wave(points[i]), 2);
      return std::sqrt(squares / 40);
    }

    TEST(Fractures, GiveEachDegreeItsOrder)
    {
      for (unsigned int degree = 0; degree < 4; ++degree)
        EXPECT_GT(std::log2(error_along_a_fracture<2>(degree, 4) / error_along_a_fracture<2>(degree, 8)), degree + 1.4)
          << degree;
      for (unsigned int degree = 0; degree < 2; ++degree)
        EXPECT_GT(std::log2(error_along_a_fracture<3>(degree, 4) / error_along_a_fracture<3>(degree, 8)), degree + 1.4)
          << degree;
    }

    TEST(Fractures, FollowTheTriangulationsCellsInASnapshot)
    {
      dealii::Triangulation<2> triangulation;
      testing::distorted_cube(triangulation, 2, 0);
      triangulation.begin_active()->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();
      Problem<2> problem = flow_along_x<2>();
      problem.materials[0].initial_value = 1;
      add_fracture(problem, 0.01).where = middle_plane<2>(0);
      add_fracture(problem, 0.02).where = middle_plane<2>(1);

      Settings settings;
      settings.time.steps = {{1}};
      Observer observer;
      Snapshot snapshot;
      observer.on_snapshot = [&](const Snapshot &seen) { snapshot = seen; };
      EXPECT_NEAR(Simulation<2>(triangulation, problem, settings).run(observer).mass.final, 1.03, 1e-10);

      ASSERT_EQ(snapshot.fractures.size(), 7);
      EXPECT_TRUE(snapshot.fractures[6].is_junction && !snapshot.fractures[5].is_junction);
      dealii::DoFHandler<2> dof_handler(triangulation);
      EXPECT_NEAR(distribute_concentration(snapshot, dof_handler).mean_value(), 1, 1e-10);
    }
  } // namespace
} // namespace ventcel
