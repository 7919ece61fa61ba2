#include "free_grids.h"

#include <ventcel/base/input_error.h>
#include <ventcel/driver/simulation.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/fem/raviart_thomas.h>

#include <deal.II/grid/tria.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    std::shared_ptr<const mesh::FreeCells> free_cells_of(const mesh::Prisms &prisms)
    {
      return std::make_shared<const mesh::FreeCells>(mesh::make_free_cells(prisms));
    }

    template <int dim>
    Results solve_on(const mesh::Prisms &prisms, Problem<dim> problem, const Settings &settings)
    {
      const dealii::Triangulation<dim> none;
      problem.free_cells = free_cells_of(prisms);
      Results results = Simulation<dim>(none, problem, settings).run();
      EXPECT_TRUE(results.converged) << results.fault;
      return results;
    }

    Discretization of_degree(const unsigned int degree)
    {
      return {{}, {}, ElementKind::polynomial, degree};
    }

    Settings in_parts(const Discretization &scheme, const unsigned int n_parts)
    {
      Settings settings;
      settings.discretization = scheme;
      settings.decomposition.partition = Partition::graph;
      settings.decomposition.n_parts = n_parts;
      settings.time.steps = {{3}};
      settings.schwarz.tolerance = 1e-11;
      return settings;
    }

    /// Each cell is closed, each inner face has two equal sides, and the outer ones are those of the cube.
    template <int dim>
    void expect_filled_cube(const mesh::Prisms &prisms)
    {
      const dealii::Triangulation<dim> none;
      const Mesh<dim> mesh(none, free_cells_of(prisms));
      double volume = 0, surface = 0;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const CellGeometry<dim> shape = mesh.geometry(cell);
        EXPECT_TRUE(shape.locate(shape.centre()));
        shape.sample(3,
                     [&](const dealii::Point<dim> &point, const double weight)
                     {
                       EXPECT_TRUE(weight > 0 && shape.locate(point));
                       volume += weight;
                     });
        dealii::Tensor<1, dim> closure;
        for (unsigned int face = 0; face < shape.n_faces(); ++face)
        {
          closure += shape.normal(face);
          if (const CellFace other = mesh.across({cell, face}); other.cell == invalid_index)
            surface += shape.normal(face).norm();
          else
          {
            EXPECT_LT((shape.normal(face) + mesh.geometry(other.cell).normal(other.face)).norm(), 1e-12);
            EXPECT_LT(shape.face_centre(face).distance(mesh.geometry(other.cell).face_centre(other.face)), 1e-9);
          }
        }
        EXPECT_LT(closure.norm(), 1e-12);
      }
      EXPECT_NEAR(volume, 1, 1e-10);
      EXPECT_NEAR(surface, 2 * dim, 1e-10);
    }

    TEST(FreeCells, FillTheCube)
    {
      for (unsigned int seed = 0; seed < 10; ++seed)
      {
        SCOPED_TRACE("seed " + std::to_string(seed));
        for (const mesh::Prisms &grid : testing::all_grids(2, 5, seed))
          expect_filled_cube<2>(grid);
        for (const mesh::Prisms &grid : testing::all_grids(3, 3, seed))
          expect_filled_cube<3>(grid);
      }
    }

    TEST(FreeCells, RefuseWhatIsNoCell)
    {
      EXPECT_THROW(free_cells_of(testing::layers_of({{{0, 0}, {2, 1}, {2, 0}, {0, 2}}}, 3)), InputError);
      EXPECT_THROW(free_cells_of(testing::layers_of({{{0, 0}, {1, 1}, {2, 2}}}, 3)), InputError);
      mesh::Prisms flat = testing::layers_of({{{0, 0}, {1, 0}, {0, 1}}}, 3);
      flat.cells[0].top = 0;
      EXPECT_THROW(free_cells_of(flat), InputError);
    }

    TEST(FreeCells, HaveTheRaviartThomasElementOnABox)
    {
      const auto cells = free_cells_of(testing::layers_of({{{0, 0}, {2, 0}, {2, 5}, {0, 5}}}, 2));
      const RaviartThomas<2> element{CellGeometry<2>(Polytope<2>(*cells, 0))};
      std::array<double, 16> b{};
      element.conductance(dealii::unit_symmetric_tensor<2>(), false, b.data(), 4);
      const std::array<double, 4> bottom = {4 * 0.4, 0, 2 * 0.4, 0};
      for (unsigned int f = 0; f < 4; ++f)
        EXPECT_NEAR(b[f], bottom[f], 1e-14);

      // Water that leaves through the right side alone has u = (x / 10, 0).
      const std::array<double, 4> flows = {0, 1, 0, 0};
      std::vector<dealii::Point<2>> points;
      CellGeometry<2>(Polytope<2>(*cells, 0)).sample(2, [&](const auto &point, double) { points.push_back(point); });
      auto point = points.begin();
      element.sample(flows.data(), 2U,
                     [&](const dealii::Tensor<1, 2> &u)
                     { EXPECT_LT((u - dealii::Point<2>((*point++)[0] / 10, 0)).norm(), 1e-14); });
    }

    /// A linear c that does not change along a Darcy flow.
    template <int dim>
    void expect_linear_solution_on(const mesh::Prisms &prisms, const Discretization &scheme, const bool has_flow)
    {
      const Field<dim> exact = [](const dealii::Point<dim> &p)
      { return 4 + p[0] - 2 * p[1] + (dim == 3 ? p[dim - 1] : 0); };
      Problem<dim> problem;
      problem.flow = FlowModel::darcy;
      problem.materials[0].conductivity = {has_flow ? 0.5 : 1e-20};
      problem.materials[0].diffusion = {0.01};
      problem.materials[0].longitudinal_dispersivity = 0.3;
      problem.materials[0].transverse_dispersivity = 0.03;
      problem.materials[0].initial_value = problem.boundaries[0].value = exact;
      problem.exact_concentration = exact;
      problem.boundaries[0].head = [](const dealii::Point<dim> &p) { return 2 * p[0] + p[1]; };

      Settings settings = in_parts(scheme, 3);
      settings.output.points = {std::vector<double>(dim, 0.52)};
      const Results results = solve_on(prisms, problem, settings);
      EXPECT_NEAR(results.points[0].values[0], dim == 3 ? 4 : 4 - 0.52, 1e-8);
      if (scheme.element == ElementKind::polynomial)
      {
        EXPECT_LT(*results.concentration_error, 1e-8);
      }
    }

    TEST(FreeCells, KeepALinearSolutionInSubdomains)
    {
      for (const Discretization &scheme :
           {Discretization{Advection::centered}, of_degree(0), of_degree(1), of_degree(2), of_degree(3)})
      {
        SCOPED_TRACE("degree " + std::to_string(scheme.degree.value_or(9)));
        for (const mesh::Prisms &grid : testing::all_grids(2, 4, 1))
          expect_linear_solution_on<2>(grid, scheme, scheme.degree != 0U);
        for (const mesh::Prisms &grid : scheme.degree < 2U
                                          ? testing::all_grids(3, 2, 2)
                                          : std::vector{testing::layers_of(testing::voronoi_plan(2, 3), 3)})
          expect_linear_solution_on<3>(grid, scheme, scheme.degree != 0U);
      }
    }

    /// The layers step from cell to cell, and are a thousand times thinner than wide, at map coordinates.
    TEST(FreeCells, KeepAConstantAndTheMassInSteppedLayers)
    {
      std::mt19937 random(5);
      std::uniform_real_distribution share(0.1, 1.);
      for (const testing::Plan &plan : testing::all_plans(3, 4))
      {
        mesh::Prisms prisms = testing::layers_of(plan, 3);
        for (mesh::PlanPoint &corner : prisms.corners)
          corner = {5e5 + 1e3 * corner[0], 6e6 + 1e3 * corner[1]};
        for (std::size_t cell = 0; cell < plan.size(); ++cell)
        {
          mesh::Prisms::Prism &lower = prisms.cells[cell], &upper = prisms.cells[plan.size() + cell];
          lower.bottom = 3 * share(random);
          lower.top = upper.bottom = lower.bottom + share(random);
          upper.top = upper.bottom + share(random);
        }

        Problem<3> problem;
        problem.flow = FlowModel::darcy;
        problem.materials[0].conductivity = {
          Field<3>([](const dealii::Point<3> &p) { return std::pow(1e3, std::sin(p[0] + p[2])); })};
        problem.materials[0].longitudinal_dispersivity = 10;
        problem.boundaries[0].type = BoundaryType::open;
        problem.boundaries.push_back({"river", {Side::xmin}, 1., {}, BoundaryType::open, 1., {}, 5.});
        problem.wells.push_back({"pump", {5.007e5, 6.0004e6}, {}, -100.});
        for (const Discretization &scheme : {Discretization{Advection::upwind, true}, of_degree(0), of_degree(1)})
        {
          Settings settings = in_parts(scheme, 2);
          settings.time.ends = {1e3};
          problem.materials[0].initial_value = 1;
          const Results uniform = solve_on(prisms, problem, settings);
          EXPECT_NEAR(uniform.minimum, 1, 1e-8);
          EXPECT_NEAR(uniform.maximum, 1, 1e-8);

          problem.materials[0].initial_value = 0;
          const MassBudget mass = solve_on(prisms, problem, settings).mass;
          EXPECT_GT(mass.final, 1e3);
          EXPECT_NEAR(mass.final, mass.boundary + mass.source, 1e-3);
        }
      }
    }

    TEST(FreeCells, GiveEachDegreeItsOrder)
    {
      // A steady wave of length 2 pi / 3 in the flow u = (1, 0.5), with D = 0.2.
      const auto wave = [](const dealii::Point<2> &p) { return 2 + std::sin(3 * p[0]) * std::cos(3 * p[1]); };
      Problem<2> problem;
      problem.materials[0].velocity = {1., 0.5};
      problem.materials[0].diffusion = {0.2};
      problem.materials[0].source = [&](const dealii::Point<2> &p)
      {
        return 3.6 * (wave(p) - 2) + 3 * std::cos(3 * p[0]) * std::cos(3 * p[1]) -
               1.5 * std::sin(3 * p[0]) * std::sin(3 * p[1]);
      };
      problem.exact_concentration = problem.boundaries[0].value = problem.materials[0].initial_value = Field<2>(wave);

      for (unsigned int degree = 0; degree < 4; ++degree)
        for (const auto &plan : {testing::voronoi_plan, testing::notched_plan})
        {
          const auto error = [&](const unsigned int n) {
            return *solve_on(testing::layers_of(plan(n, 7), 2), problem, in_parts(of_degree(degree), 1))
                      .concentration_error;
          };
          EXPECT_GT(std::log2(error(5) / error(10)), degree + (degree == 0 ? 0.8 : 1.3)) << "degree " << degree;
        }
    }

    TEST(FreeCells, AreRefusedByThePapersElement)
    {
      try
      {
        solve_on<2>(testing::layers_of(testing::quadtree_plan(2, 0), 2), {},
                    in_parts({{}, {}, ElementKind::raviart_thomas}, 1));
        FAIL();
      }
      catch (const InputError &error)
      {
        EXPECT_NE(std::string(error.what()).find("raviart-thomas needs a deal.II triangulation"), std::string::npos);
      }
    }
  } // namespace
} // namespace ventcel
