#include "distorted_mesh.h"

#include <ventcel/base/input_error.h>
#include <ventcel/driver/simulation.h>
#include <ventcel/fem/dof_vectors.h>
#include <ventcel/fem/polynomial_element.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    /// Refined twice towards a corner, and cut along and across the hanging nodes.
    template <int dim>
    void locally_refined_cube(dealii::Triangulation<dim> &triangulation)
    {
      testing::distorted_cube(triangulation, dim == 2 ? 4 : 2, dim == 2 ? 0.2 : 0);
      for (const double reach : {0.6, 0.3})
      {
        for (const auto &cell : triangulation.active_cell_iterators())
          if (cell->center().norm() < reach)
            cell->set_refine_flag();
        triangulation.execute_coarsening_and_refinement();
      }
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id(cell->level() == 2 ? 0 : cell->center()[1] < 0.5 ? 1 : 2);
    }

    /// A linear c that does not change along a Darcy flow.
    template <int dim>
    void expect_linear_solution_with_hanging_nodes(const Discretization &scheme)
    {
      dealii::Triangulation<dim> triangulation;
      locally_refined_cube(triangulation);

      const Field<dim> exact = [](const dealii::Point<dim> &p) { return 3 + p[0] - 2 * p[1]; };
      Problem<dim> problem;
      problem.flow = FlowModel::darcy;
      problem.materials[0].conductivity = {0.5};
      problem.materials[0].longitudinal_dispersivity = 0.3;
      problem.materials[0].transverse_dispersivity = 0.1;
      problem.materials[0].initial_value = problem.boundaries[0].value = exact;
      problem.boundaries[0].type = BoundaryType::concentration;
      problem.boundaries[0].head = [](const dealii::Point<dim> &p) { return 2 * p[0] + p[1]; };

      Settings settings;
      settings.discretization = scheme;
      settings.time.steps = {{4, 3, 2}};
      settings.schwarz.transmission = TransmissionKind::fitted_ventcel;
      settings.schwarz.tolerance = 1e-11;
      settings.output.points = {std::vector<double>(dim, 0.52)};
      const Results results = Simulation<dim>(triangulation, problem, settings).run();
      EXPECT_TRUE(results.converged) << results.fault;
      EXPECT_NEAR(results.points[0].values[0], 3 - 0.52, 1e-8);
    }

    TEST(HangingNodes, KeepALinearSolutionInADarcyFlow)
    {
      for (const Discretization &scheme :
           {Discretization{Advection::centered}, Discretization{{}, {}, ElementKind::polynomial, 1},
            Discretization{{}, {}, ElementKind::polynomial, 2}})
      {
        expect_linear_solution_with_hanging_nodes<2>(scheme);
        expect_linear_solution_with_hanging_nodes<3>(scheme);
      }
      EXPECT_THROW(expect_linear_solution_with_hanging_nodes<2>({{}, {}, ElementKind::raviart_thomas}), InputError);
    }

    /// A snapshot at t = 0 of a quadratic, which degree 1 holds exactly.
    template <int dim>
    void expect_whole_polynomial(const testing::Cut cut, const Discretization &scheme)
    {
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, cut, 2, 0);
      const auto quadratic = [](const dealii::Point<dim> &p) { return p[0] * p[1] + p[dim - 1] * p[dim - 1]; };
      Problem<dim> problem;
      problem.materials[0].diffusion = {1.};
      problem.materials[0].initial_value = quadratic;
      problem.boundaries[0].type = BoundaryType::flux;
      Settings settings;
      settings.discretization = scheme;
      settings.time.steps = {{2}};
      settings.output.times = {0};

      Observer observer;
      Snapshot snapshot;
      observer.on_snapshot = [&](const Snapshot &seen) { snapshot = seen.time == 0 ? seen : snapshot; };
      Simulation<dim>(triangulation, problem, settings).run(observer);

      dealii::DoFHandler<dim> dof_handler(triangulation);
      const dealii::Vector<double> c = distribute_concentration(snapshot, dof_handler);
      for (const auto &cell : dof_handler.active_cell_iterators())
      {
        dealii::Vector<double> values(cell->get_fe().n_dofs_per_cell());
        cell->get_dof_values(c, values);
        for (unsigned int i = 0; i < values.size(); ++i)
        {
          dealii::Point<dim> place;
          for (const unsigned int v : cell->vertex_indices())
            place +=
              cell->vertex(v) * cell->reference_cell().d_linear_shape_function(cell->get_fe().unit_support_point(i), v);
          ASSERT_NEAR(values[i], quadratic(place), 1e-12);
        }
      }
    }

    TEST(Snapshot, PutsTheWholePolynomialOnADoFHandler)
    {
      for (const testing::Cut cut : testing::all_cuts<2>())
        expect_whole_polynomial<2>(cut, {});
      for (const testing::Cut cut : testing::all_cuts<3>())
        expect_whole_polynomial<3>(cut, {});
      expect_whole_polynomial<2>(testing::Cut::none, {{}, {}, ElementKind::raviart_thomas, 2});
    }

    /// The default one, with something added to an entry.
    struct AlteredElement : PolynomialElement<2>
    {
      AlteredElement(const unsigned int its_row, const double its_change)
        : PolynomialElement<2>(1)
        , row(its_row)
        , change(its_change)
      {
      }

      void assemble(const ElementCell<2> &cell, dealii::FullMatrix<double> &matrix) const override
      {
        PolynomialElement<2>::assemble(cell, matrix);
        matrix(row, 0) += change;
      }

      unsigned int row;
      double change;
    };

    TEST(CustomElement, IsSolvedLikeOursUnlessItMakesMass)
    {
      dealii::Triangulation<2> triangulation;
      locally_refined_cube(triangulation);
      Problem<2> problem;
      problem.materials[0].diffusion = {0.2};
      problem.materials[0].source = 1;
      Settings settings;
      settings.time.steps = {{6, 3, 2}};
      settings.schwarz.transmission = TransmissionKind::fitted_ventcel;
      const auto solve = [&] { return Simulation<2>(triangulation, problem, settings).run(); };

      const Results ours = solve();
      settings.discretization.custom_element = std::make_shared<const AlteredElement>(0, 0);
      EXPECT_NEAR(solve().mass.final, ours.mass.final, 1e-12);

      settings.discretization.custom_element = std::make_shared<const AlteredElement>(0, 1e-3);
      EXPECT_THROW(solve(), InputError);
      settings.discretization.custom_element = std::make_shared<const PolynomialElement<3>>(1);
      EXPECT_THROW(solve(), InputError);
    }
  } // namespace
} // namespace ventcel
