#include "distorted_mesh.h"

#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/hybrid_space.h>
#include <ventcel/fem/polynomial_element.h>
#include <ventcel/flow/given_flow.h>
#include <ventcel/schwarz/fitted_condition.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    using dealii::FullMatrix;

    /// Cells of all shapes: warped, thin and oblique, with some faces divided. D is singular or zero, and the flows
    /// neither balance nor fit the velocities.
    template <int dim>
    class RandomCells
    {
    public:
      ElementCell<dim> next(const unsigned int degree)
      {
        const CellGeometry<dim> shape = next_shape();
        const auto modes = Modes<dim>::of_cell(shape, {degree + 1, degree}, degree + 2);
        ElementCell<dim> cell;
        tabulate_cell(cell, modes);
        for (unsigned int face = 0; face < shape.n_faces(); ++face)
          tabulate_face(cell, face, modes, Modes<dim>::of_face(shape, face, degree, degree + 2),
                        uniform() * shape.normal(face).norm());
        for (std::size_t q = 0; q < cell.weights.size(); ++q)
          cell.velocities.push_back(vector());

        const dealii::Tensor<1, dim> direction = vector();
        cell.diffusion =
          (random() % 4 == 0 ? 0 : std::pow(1e4, uniform())) * symmetrize(outer_product(direction, direction));
        return cell;
      }

    private:
      double uniform() { return std::uniform_real_distribution(-1., 1.)(random); }

      dealii::Tensor<1, dim> vector()
      {
        dealii::Tensor<1, dim> result;
        for (unsigned int d = 0; d < dim; ++d)
          result[d] = uniform();
        return result;
      }

      CellGeometry<dim> next_shape()
      {
        const unsigned int n_vertices = dim == 2 ? 3 + random() % 2 : 4 + 2 * (random() % 3);
        const mesh::Shape shape = *mesh::shape_with(dim, n_vertices);
        const dealii::Tensor<1, dim> across = vector();
        const double squeeze = (1 - std::pow(1e-2, 1 + uniform())) / across.norm_square();

        std::vector<dealii::Point<dim>> vertices(n_vertices);
        for (unsigned int v = 0; v < n_vertices; ++v)
        {
          for (unsigned int d = 0; d < dim; ++d)
            vertices[v][d] = describe(shape).corners[v][d] + 0.12 * uniform();
          vertices[v] -= squeeze * (vertices[v] * across) * across;
        }
        return {shape, [&](const unsigned int v) { return vertices[v]; },
                n_vertices == 1U << dim && random() % 2 == 0 ? random() : 0};
      }

      std::mt19937 random{dim};
    };

    template <int dim, typename Check>
    void for_random_cells(const Check &check)
    {
      RandomCells<dim> cells;
      for (unsigned int trial = 0; trial < (dim == 2 ? 200 : 48); ++trial)
      {
        SCOPED_TRACE("trial " + std::to_string(trial) + " in dimension " + std::to_string(dim));
        const unsigned int degree = trial % 4;
        const ElementCell<dim> cell = cells.next(degree);
        FullMatrix<double> matrix(cell.n_unknowns());
        PolynomialElement<dim>(degree).assemble(cell, matrix);
        check(cell, matrix);
      }
    }

    template <typename Check>
    void for_all_random_cells(const Check &check)
    {
      for_random_cells<2>(check);
      for_random_cells<3>(check);
    }

    /// The sum of the columns of the means, or of their rows.
    template <typename Cell>
    std::vector<double> sum_over_means(const Cell &cell, const FullMatrix<double> &matrix, const bool of_rows)
    {
      std::vector<double> sums(matrix.n());
      for (unsigned int i = 0; i < sums.size(); ++i)
        for (std::size_t face = 0; face <= cell.faces.size(); ++face)
        {
          const unsigned int mean = face == 0 ? 0 : cell.faces[face - 1].first_unknown;
          sums[i] += of_rows ? matrix(mean, i) : matrix(i, mean);
        }
      return sums;
    }

    bool has_cholesky_factor(FullMatrix<double> a)
    {
      for (unsigned int k = 0; k < a.n(); ++k)
      {
        if (!(a(k, k) > 0))
          return false;
        for (unsigned int i = k + 1; i < a.n(); ++i)
          for (unsigned int j = k + 1; j <= i; ++j)
            a(i, j) -= a(i, k) * a(j, k) / a(k, k);
      }
      return true;
    }

    TEST(Modes, AreOrthonormalInTheMeanOnAnyCell)
    {
      for_all_random_cells(
        [](const auto &cell, const FullMatrix<double> &)
        {
          for (unsigned int i = 0; i < cell.n_modes(); ++i)
            for (unsigned int j = 0; j <= i; ++j)
            {
              double mean = 0;
              for (unsigned int q = 0; q < cell.weights.size(); ++q)
                mean += cell.weights[q] / cell.volume * cell.values(q, i) * cell.values(q, j);
              ASSERT_NEAR(mean, i == j, 1e-9);
            }
        });
    }

    TEST(PolynomialElement, ConservesMass)
    {
      for_all_random_cells(
        [](const auto &cell, const FullMatrix<double> &matrix)
        {
          for (const double sum : sum_over_means(cell, matrix, true))
            ASSERT_NEAR(sum, 0, 1e-10 * matrix.linfty_norm());
        });
    }

    TEST(PolynomialElement, CarriesAConstantWithTheWaterAlone)
    {
      for_all_random_cells(
        [](const auto &cell, const FullMatrix<double> &matrix)
        {
          std::vector<double> expected(matrix.n());
          for (const auto &face : cell.faces)
          {
            expected[0] += face.flow;
            expected[face.first_unknown] = -face.flow;
          }
          const std::vector<double> found = sum_over_means(cell, matrix, false);
          for (unsigned int i = 0; i < matrix.n(); ++i)
            ASSERT_NEAR(found[i], expected[i], 1e-10 * matrix.linfty_norm());
        });
    }

    TEST(PolynomialElement, GainsNoEnergyButThatOfItsWater)
    {
      // The form is at least (div u c, c) / 2 - <a lambda, lambda> / 2, and the last term cancels between cells.
      for_all_random_cells(
        [](const auto &cell, FullMatrix<double> matrix)
        {
          const double noise = 1e-11 * matrix.linfty_norm();
          for (const auto &face : cell.faces)
          {
            for (unsigned int i = 0; i < cell.n_modes(); ++i)
              matrix(i, i) -= face.flow / 2;
            for (unsigned int i = face.first_unknown; i < face.first_unknown + face.n_modes(); ++i)
              matrix(i, i) += face.flow / 2;
          }
          matrix.symmetrize();
          matrix.diagadd(noise);
          ASSERT_TRUE(has_cholesky_factor(matrix));
        });
    }

    TEST(PolynomialElement, HasTheImpedanceThatItsConditionsAreFittedTo)
    {
      // From the far end of a column to its first face, sigma = K_00 - K_01 K_10 / (K_11 + sigma).
      const CellGeometry<1> interval(mesh::Shape::line, [](const unsigned int v) { return dealii::Point<1>(0.5 * v); });
      for (unsigned int degree = 0; degree <= Discretization::highest_degree; ++degree)
        for (const double outflow : {-7., 0., 0.3})
        {
          const auto modes = Modes<1>::of_cell(interval, {degree + 1, degree}, degree + 2);
          ElementCell<1> cell;
          tabulate_cell(cell, modes);
          for (unsigned int face = 0; face < 2; ++face)
            tabulate_face(cell, face, modes, Modes<1>::of_face(interval, face, degree, 1),
                          face == 0 ? outflow : -outflow);
          cell.velocities.assign(cell.weights.size(), dealii::Point<1>(-outflow));
          cell.diffusion[0][0] = 0.4;

          const unsigned int n = cell.n_modes();
          const double z = 30;
          FullMatrix<double> a(n + 2);
          PolynomialElement<1>(degree).assemble(cell, a);
          for (unsigned int i = 0; i < n; ++i)
            a(i, i) += z * cell.volume;
          double sigma = 1;
          for (unsigned int count = 0; count < 100; ++count)
          {
            FullMatrix<double> inverse = a;
            inverse(n + 1, n + 1) += sigma;
            inverse.gauss_jordan();
            sigma = 1 / inverse(n, n);
          }

          InterfaceSide side;
          side.normal_diffusion = 0.4;
          side.normal_velocity = outflow;
          EXPECT_NEAR(CellRow(side, 0.5, {{}, {}, ElementKind::polynomial, degree}).impedance(z).real(), sigma, 1e-10);
        }
    }

    template <int dim>
    void expect_raviart_thomas_to_be_mimetic_on_boxes()
    {
      dealii::Triangulation<dim> triangulation;
      testing::distorted_cube(triangulation, 2, 0);
      Problem<dim> problem;
      problem.materials[0].diffusion.assign(dim, 0.3);
      problem.materials[0].diffusion[0] = 5;
      problem.materials[0].velocity[1] = -2;

      const Mesh<dim> mesh(triangulation);
      const Regions regions(mesh, problem);
      const Discretization scheme{{}, {}, ElementKind::raviart_thomas, 0};
      const Medium<dim> medium(mesh, problem, regions, scheme, GivenFlowSource<dim>(mesh, problem, regions).flow(0, 1));
      HybridCells mimetic = hybrid_space(
        mesh, {0}, [](unsigned int) { return invalid_index; }, medium.diffusions,
        [](unsigned int) { return Discretization(); }, {}, 1);
      std::copy_n(medium.flows.begin(), 2 * dim, mimetic.flows.begin());

      HybridCells papers({2 * dim}, UnknownCounts());
      assemble_cells(papers, {0}, medium, Space<dim>(mesh, scheme));
      for (unsigned int face = 0; face < 2 * dim; ++face)
        for (unsigned int j = 0; j <= 2 * dim; ++j)
          EXPECT_NEAR(papers.flux_form({0, face})[j], mimetic.flux_form({0, face})[j], 1e-12);
    }

    TEST(RaviartThomasElement, IsTheMimeticOneOnBoxes)
    {
      expect_raviart_thomas_to_be_mimetic_on_boxes<2>();
      expect_raviart_thomas_to_be_mimetic_on_boxes<3>();
    }
  } // namespace
} // namespace ventcel
