#include "distorted_mesh.h"

#include <ventcel/driver/simulation.h>
#include <ventcel/fem/dof_vectors.h>
#include <ventcel/fem/interface_pieces.h>

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/numerics/data_out.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    using testing::Cut;

    template <int dim>
    double linear(const dealii::Point<dim> &x)
    {
      return 1 + x[0] - 2 * x[dim - 1];
    }

    /// -D grad c for D = 3.
    template <int dim>
    dealii::Tensor<1, dim> its_flux()
    {
      return 6 * dealii::Point<dim>::unit_vector(dim - 1) - 3 * dealii::Point<dim>::unit_vector(0);
    }

    template <int dim>
    Snapshot solve_for_a_linear_function(const dealii::Triangulation<dim> &triangulation)
    {
      Problem<dim> problem;
      problem.materials[0].diffusion = {3.};
      problem.materials[0].initial_value = problem.boundaries[0].value = linear<dim>;
      Settings settings;
      settings.schwarz.transmission = TransmissionKind::manual;
      settings.schwarz.manual = {{20, 30}, {0.2, 0.3}};
      settings.schwarz.tolerance = 1e-12;
      settings.schwarz.maximum_iterations = 300;

      Snapshot last;
      Observer observer;
      observer.on_snapshot = [&](const Snapshot &snapshot) { last = snapshot; };
      EXPECT_TRUE(Simulation<dim>(triangulation, problem, settings).run(observer).converged);
      EXPECT_EQ(last.time, 1);
      return last;
    }

    template <int dim, int spacedim>
    std::size_t vtk_size(const dealii::DoFHandler<dim, spacedim> &dof_handler, const dealii::Vector<double> &values)
    {
      dealii::DataOut<dim, spacedim> output;
      output.add_data_vector(dof_handler, values, "values");
      output.build_patches();
      std::ostringstream text;
      output.write_vtk(text);
      return text.str().size();
    }

    template <int dim>
    void expect_the_linear_function_in_the_bulk(const dealii::Triangulation<dim> &triangulation,
                                                const Snapshot &snapshot)
    {
      dealii::DoFHandler<dim> cells(triangulation), vectors(triangulation);
      const dealii::Vector<double> c = distribute_concentration(snapshot, cells),
                                   flux = distribute_flux(snapshot, vectors);
      EXPECT_GT(vtk_size(cells, c), triangulation.n_active_cells());
      EXPECT_GT(vtk_size(vectors, flux), triangulation.n_active_cells());

      for (auto cell = cells.begin_active(), same = vectors.begin_active(); cell != cells.end(); ++cell, ++same)
      {
        const dealii::ReferenceCell shape = cell->reference_cell();
        const auto &mapping = shape.get_default_linear_mapping<dim>();
        const auto rule = shape.get_gauss_type_quadrature<dim>(2);
        const auto flags = dealii::update_values | dealii::update_JxW_values | dealii::update_quadrature_points;
        dealii::FEValues<dim> scalar(mapping, cell->get_fe(), rule, flags),
          vector(mapping, same->get_fe(), rule, flags);
        scalar.reinit(cell);
        vector.reinit(same);
        std::vector<double> values(rule.size());
        std::vector<dealii::Tensor<1, dim>> fluxes(rule.size());
        scalar.get_function_values(c, values);
        vector[dealii::FEValuesExtractors::Vector(0)].get_function_values(flux, fluxes);

        double error = 0;
        for (unsigned int q = 0; q < rule.size(); ++q)
        {
          error += (values[q] - linear(scalar.quadrature_point(q))) * scalar.JxW(q);
          ASSERT_LT((fluxes[q] - its_flux<dim>()).norm(), 1e-8);
        }
        ASSERT_NEAR(error, 0, 1e-10);
      }
    }

    /// Returns the number of pieces.
    template <int dim>
    std::size_t expect_it_on_the_interfaces(const dealii::Triangulation<dim> &triangulation, const Snapshot &snapshot)
    {
      std::size_t n_faces = 0;
      const std::vector<InterfacePiece<dim>> pieces = interface_pieces(snapshot, triangulation);
      for (const InterfacePiece<dim> &piece : pieces)
      {
        EXPECT_EQ(piece.faces.size(), piece.triangulation.n_active_cells());
        for (const auto &cell : piece.triangulation.active_cell_iterators())
        {
          const dealii::ReferenceCell shape = cell->reference_cell();
          const dealii::FE_Nothing<dim - 1, dim> nothing(shape);
          const FaceSolution &face = piece.faces[cell->active_cell_index()];
          const auto integral = [&](const unsigned int n_points, const auto &function)
          {
            dealii::FEValues<dim - 1, dim> values(shape.get_default_linear_mapping<dim - 1, dim>(), nothing,
                                                  shape.get_gauss_type_quadrature<dim - 1>(n_points),
                                                  dealii::update_normal_vectors | dealii::update_JxW_values |
                                                    dealii::update_quadrature_points);
            values.reinit(cell);
            double sum = 0;
            for (const unsigned int q : values.quadrature_point_indices())
              sum += function(values.quadrature_point(q), values.normal_vector(q)) * values.JxW(q);
            return sum;
          };

          // No rule is exact for the area of a warped face, so each is measured with the rule that made it.
          EXPECT_NEAR(integral(3, [&](const auto &x, const auto &) { return face.trace - linear(x); }), 0, 1e-9);
          EXPECT_NEAR(integral(2, [&](const auto &, const auto &n) { return face.flux - its_flux<dim>() * n; }), 0,
                      1e-8);
          EXPECT_EQ(face.transmission.alpha[1], 30);
          EXPECT_EQ(face.transmission.beta[0], 0.2);
          ++n_faces;
        }
      }
      for (const InterfaceSolution &interface : snapshot.interfaces)
        n_faces -= interface.faces.size();
      EXPECT_EQ(n_faces, 0U);
      return pieces.size();
    }

    template <int dim>
    void expect_it_on_every_shape()
    {
      for (const Cut cut : testing::all_cuts<dim>())
      {
        SCOPED_TRACE(int(cut));
        // deal.II's own Raviart-Thomas element misses constants on distorted hexahedra.
        dealii::Triangulation<dim> triangulation;
        testing::distorted_cube(triangulation, cut, 3, dim == 3 && cut == Cut::none ? 0 : 0.2);
        std::mt19937 random(7);
        for (const auto &cell : triangulation.active_cell_iterators())
          cell->set_subdomain_id(random() % 2);
        const Snapshot snapshot = solve_for_a_linear_function(triangulation);
        expect_the_linear_function_in_the_bulk(triangulation, snapshot);
        expect_it_on_the_interfaces(triangulation, snapshot);
      }
    }

    TEST(Snapshot, HoldsALinearSolutionOnEveryShapeAndOnRaggedInterfaces)
    {
      expect_it_on_every_shape<2>();
      expect_it_on_every_shape<3>();
    }

    TEST(Snapshot, TheFluxAndTheMultipliersHoldOnAnUnstructuredMesh)
    {
      dealii::Triangulation<2> disc;
      dealii::GridGenerator::hyper_ball(disc);
      disc.refine_global(1);
      const Snapshot snapshot = solve_for_a_linear_function(disc);
      expect_the_linear_function_in_the_bulk(disc, snapshot);

      dealii::DoFHandler<2> faces(disc);
      const dealii::Vector<double> multipliers = distribute_multipliers(snapshot, faces);
      for (const auto &cell : faces.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          EXPECT_NEAR(multipliers[face->dof_index(0)], linear(face->center()), 1e-12);

      disc.refine_global(1);
      EXPECT_THROW(distribute_flux(snapshot, faces), std::invalid_argument);
      EXPECT_THROW(interface_pieces(snapshot, disc), std::invalid_argument);
    }

    template <int dim, typename Inside>
    std::size_t count_pieces(const Inside &inside)
    {
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, 4, 0);
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id(inside(cell->center()));
      return expect_it_on_the_interfaces(triangulation, solve_for_a_linear_function(triangulation));
    }

    TEST(Snapshot, AnInterfaceIsOnePieceUnlessItBranches)
    {
      const auto core = [](const auto &x) {
        return std::max({std::abs(x[0] - 0.5), std::abs(x[1] - 0.5), std::abs(x[x.dimension - 1] - 0.5)}) < 0.25;
      };
      const auto chessboard = [](const auto &x) { return (x[0] < 0.5) != (x[1] < 0.5); };
      EXPECT_EQ(count_pieces<2>(core), 1U);
      EXPECT_EQ(count_pieces<3>(core), 1U);
      EXPECT_EQ(count_pieces<2>(chessboard), 4U);
      EXPECT_EQ(count_pieces<3>(chessboard), 4U);
    }
  } // namespace
} // namespace ventcel
