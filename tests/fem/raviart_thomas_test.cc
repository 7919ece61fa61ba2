#include "distorted_mesh.h"

#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>

#include <deal.II/fe/fe_dg_vector.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    using testing::Cut;
    using testing::distorted_cube;

    template <int dim>
    dealii::SymmetricTensor<2, dim> oblique_diffusion()
    {
      dealii::SymmetricTensor<2, dim> diffusion = dealii::unit_symmetric_tensor<dim>();
      diffusion[0][1] = 0.4;
      diffusion[1][1] = 3;
      return diffusion;
    }

    template <int dim>
    dealii::FullMatrix<double> conductance(const CellGeometry<dim> &cell, const dealii::SymmetricTensor<2, dim> &d,
                                           const bool lumping)
    {
      dealii::FullMatrix<double> b(cell.n_faces());
      RaviartThomas<dim>(cell).conductance(d, lumping, &b(0, 0), b.n());
      return b;
    }

    void expect_inverse(const dealii::FullMatrix<double> &b, dealii::FullMatrix<double> mass)
    {
      mass.gauss_jordan();
      mass.add(-1, b);
      ASSERT_LT(mass.linfty_norm(), 1e-12 * b.linfty_norm());
    }

    template <int dim>
    void shear(dealii::Triangulation<dim> &triangulation)
    {
      dealii::GridTools::transform(
        [](dealii::Point<dim> p)
        {
          p[0] += 0.3 * p[dim - 1];
          p[1] = 2 * p[1] - 0.2 * p[0];
          return p;
        },
        triangulation);
    }

    /// A distortion of 1e-11 takes the way for cells that are not affine.
    template <int dim>
    void expect_the_mass_matrix_of_deal_ii(const dealii::Quadrature<dim> &rule, const bool lumping)
    {
      for (const double distortion : {0., 1e-11})
      {
        dealii::Triangulation<dim> triangulation;
        distorted_cube(triangulation, 2, distortion);
        shear(triangulation);
        const Mesh<dim> mesh(triangulation);
        const dealii::FE_DGRaviartThomas<dim> element(0);
        dealii::FEValues<dim> values(element, rule, dealii::update_values | dealii::update_JxW_values);
        values.reinit(triangulation.begin_active());
        const auto v = [&](const unsigned int face, const unsigned int q)
        { return (face % 2 == 0 ? -1. : 1.) * values[dealii::FEValuesExtractors::Vector(0)].value(face, q); };

        dealii::FullMatrix<double> mass(2 * dim);
        for (unsigned int q = 0; q < rule.size(); ++q)
          for (unsigned int e = 0; e < mass.n(); ++e)
            for (unsigned int f = 0; f < mass.n(); ++f)
              mass(e, f) += v(e, q) * (invert(oblique_diffusion<dim>()) * v(f, q)) * values.JxW(q);
        mass.gauss_jordan();
        mass.add(-1, conductance(mesh.geometry(0), oblique_diffusion<dim>(), lumping));
        EXPECT_LT(mass.linfty_norm(), 1e-12 + 100 * distortion);
        EXPECT_EQ(mesh.geometry(0).is_affine(), distortion == 0);
      }
    }

    TEST(RaviartThomas, EqualsTheElementOfDealIIOnParallelepipeds)
    {
      expect_the_mass_matrix_of_deal_ii<2>(dealii::QGauss<2>(2), false);
      expect_the_mass_matrix_of_deal_ii<3>(dealii::QGauss<3>(2), false);
      expect_the_mass_matrix_of_deal_ii<2>(dealii::QTrapezoid<2>(), true);
      expect_the_mass_matrix_of_deal_ii<3>(dealii::QTrapezoid<3>(), true);
    }

    /// v_E = (x - the opposite vertex) / (dim |K|)
    template <int dim>
    void expect_the_textbook_element_on_simplices(const std::array<unsigned int, dim + 1> &opposite)
    {
      dealii::Triangulation<dim> triangulation;
      distorted_cube(triangulation, Cut::simplices, 2, 0.2);
      const Mesh<dim> mesh(triangulation);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const CellGeometry<dim> shape = mesh.geometry(cell);
        dealii::FullMatrix<double> mass(dim + 1);
        shape.sample(3,
                     [&](const dealii::Point<dim> &x, const double weight)
                     {
                       const auto v = [&](const unsigned int face)
                       { return (x - mesh.vertices[mesh.vertices_of(cell)[opposite[face]]]) / (dim * shape.volume()); };
                       for (unsigned int e = 0; e <= dim; ++e)
                         for (unsigned int f = 0; f <= dim; ++f)
                           mass(e, f) += weight * (v(e) * (invert(oblique_diffusion<dim>()) * v(f)));
                     });
        expect_inverse(conductance(shape, oblique_diffusion<dim>(), false), mass);
      }
    }

    TEST(RaviartThomas, IsTheTextbookElementOnSimplices)
    {
      expect_the_textbook_element_on_simplices<2>({2, 0, 1});
      expect_the_textbook_element_on_simplices<3>({3, 2, 1, 0});
    }

    template <int dim>
    void expect_exactness_for_a_linear_function(const Mesh<dim> &mesh, const dealii::SymmetricTensor<2, dim> &d)
    {
      const dealii::Tensor<1, dim> gradient =
        dealii::Point<dim>::unit_vector(0) - 2 * dealii::Point<dim>::unit_vector(dim - 1);
      const Field<dim> linear = [&](const dealii::Point<dim> &x) { return gradient * x; };
      const NamedField<dim> c(linear, "");
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const CellGeometry<dim> shape = mesh.geometry(cell);
        const RaviartThomas<dim> element(shape);
        const double mean = c.over_cells(mesh, {cell}, 0)[0] / element.volume();
        dealii::Vector<double> drops(shape.n_faces()), fluxes(shape.n_faces());
        double at_vertex = mean;
        for (unsigned int face = 0; face < shape.n_faces(); ++face)
        {
          const double lambda = c.over_faces(mesh, {{cell, face}}, 0)[0] / face_areas(mesh, {{cell, face}})[0];
          drops[face] = mean - lambda;
          at_vertex += element.point_weights(mesh.vertices[mesh.vertices_of(cell)[1]])[face] * lambda;
        }
        ASSERT_NEAR(at_vertex, gradient * mesh.vertices[mesh.vertices_of(cell)[1]], 1e-12);

        for (const bool lumping : {false, true})
        {
          conductance(shape, d, lumping).vmult(fluxes, drops);
          for (unsigned int face = 0; face < shape.n_faces(); ++face)
            ASSERT_NEAR(fluxes[face], -shape.normal(face) * (d * gradient), 1e-12);
        }
        element.sample(fluxes.begin(), shape.reference().gauss(2),
                       [&](const dealii::Tensor<1, dim> &flux) { ASSERT_LT((flux + d * gradient).norm(), 1e-10); });
      }
    }

    template <int dim>
    void expect_exactness_on_every_shape()
    {
      for (const Cut cut : testing::all_cuts<dim>())
      {
        dealii::Triangulation<dim> triangulation;
        distorted_cube(triangulation, cut, 3, 0.25);
        const Mesh<dim> mesh(triangulation);
        expect_exactness_for_a_linear_function(mesh, oblique_diffusion<dim>());

        double volume = 0;
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          volume += mesh.geometry(cell).volume();
        EXPECT_NEAR(volume, 1, 1e-14);
      }
    }

    TEST(RaviartThomas, IsExactForLinearFunctionsOnEveryShape)
    {
      expect_exactness_on_every_shape<2>();
      expect_exactness_on_every_shape<3>();
    }

    void expect_diagonal(const mesh::Shape shape, const std::vector<dealii::Point<2>> &vertices,
                         const std::vector<double> &diagonal)
    {
      const CellGeometry<2> cell(shape, [&](const unsigned int v) { return vertices[v]; });
      const dealii::FullMatrix<double> b = conductance(cell, 3 * dealii::unit_symmetric_tensor<2>(), true);
      for (unsigned int e = 0; e < b.n(); ++e)
        for (unsigned int f = 0; f < b.n(); ++f)
          EXPECT_NEAR(b(e, f), e == f ? diagonal[e] : 0, 1e-13);
    }

    TEST(RaviartThomas, LumpingGivesTwoPointFluxesOnABoxAndOnARegularTriangle)
    {
      // D |E| / the distance from the centre
      expect_diagonal(mesh::Shape::quadrilateral, {{0, 0}, {2, 0}, {0, 5}, {2, 5}}, {15, 15, 2.4, 2.4});
      expect_diagonal(mesh::Shape::triangle, {{0, 0}, {2, 0}, {1, std::sqrt(3.)}},
                      std::vector<double>(3, 6 * std::sqrt(3.)));
    }
  } // namespace
} // namespace ventcel
