// Step 6: an element of your own. The hybridized interior penalty method with upwinding, and its order.

#include <ventcel/driver/simulation.h>
#include <ventcel/fem/element.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <cmath>
#include <cstdio>

namespace step6
{
  /// With a = u . n, c and lambda of one degree, and the jumps j = c - lambda and j' = v - mu, its form is
  ///
  ///     (D grad c - u c, grad v) - <n . D grad c, j'> - <j, n . D grad v> + <tau j + a lambda + max(a, 0) j, j'>
  template <int dim>
  class InteriorPenalty : public ventcel::Element<dim>
  {
  public:
    explicit InteriorPenalty(const unsigned int degree)
      : ventcel::Element<dim>({degree, degree})
    {
    }

    void assemble(const ventcel::ElementCell<dim> &cell, dealii::FullMatrix<double> &matrix) const override
    {
      for (unsigned int q = 0; q < cell.weights.size(); ++q)
        for (unsigned int j = 0; j < cell.n_modes(); ++j)
        {
          const auto flux = cell.velocities[q] * cell.values(q, j) - cell.diffusion * cell.gradients(q, j);
          for (unsigned int i = 0; i < cell.n_modes(); ++i)
            matrix(i, j) -= flux * cell.gradients(q, i) * cell.weights[q];
        }

      for (const auto &face : cell.faces)
        for (unsigned int q = 0; q < face.weights.size(); ++q)
        {
          const dealii::Tensor<1, dim> conormal = cell.diffusion * face.normals[q];
          const double a = face.normal_velocities[q];
          const double tau = std::pow(this->degrees.cell + 1, 2) * (conormal * face.normals[q]) / face.distance;

          // Each as a function of the cell's unknowns.
          std::vector<double> jump(cell.n_unknowns()), lambda(jump.size()), slope(jump.size());
          for (unsigned int i = 0; i < cell.n_modes(); ++i)
          {
            jump[i] = face.cell_values(q, i);
            slope[i] = conormal * face.cell_gradients(q, i);
          }
          for (unsigned int m = 0; m < face.n_modes(); ++m)
            jump[face.first_unknown + m] = -(lambda[face.first_unknown + m] = face.values(q, m));

          for (unsigned int i = 0; i < jump.size(); ++i)
            for (unsigned int j = 0; j < jump.size(); ++j)
            {
              const double flux = a * lambda[j] + (tau + std::max(a, 0.)) * jump[j] - slope[j];
              matrix(i, j) += (flux * jump[i] - jump[j] * slope[i]) * face.weights[q];
            }
        }
    }

    bool is_the_same_everywhere() const override { return true; }
  };

  /// The steady state c = sin(pi x) sin(pi y) in an oblique flow, on n x n cells in two subdomains.
  double error(const unsigned int n, const ventcel::Discretization &discretization)
  {
    dealii::Triangulation<2> triangulation;
    dealii::GridGenerator::subdivided_hyper_cube(triangulation, n);
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->set_subdomain_id(cell->center()[0] < 0.5 ? 0 : 1);

    const auto exact = [](const dealii::Point<2> &p) { return std::sin(M_PI * p[0]) * std::sin(M_PI * p[1]); };
    ventcel::Problem<2> problem;
    problem.exact_concentration = exact;
    problem.boundaries[0].type = ventcel::BoundaryType::concentration;
    ventcel::Material<2> &material = problem.materials[0];
    material.diffusion = {0.1};
    material.velocity = {1., 1.};
    material.initial_value = exact;
    material.source = [&](const dealii::Point<2> &p)
    { return 0.2 * M_PI * M_PI * exact(p) + M_PI * std::sin(M_PI * (p[0] + p[1])); };

    ventcel::Settings settings;
    settings.discretization = discretization;
    settings.time.steps = {{20, 10}};
    settings.schwarz.tolerance = 1e-10;
    const ventcel::Results results = ventcel::Simulation<2>(triangulation, problem, settings).run();
    if (!results.converged)
      throw std::runtime_error(results.fault);
    return results.concentration_error.value_or(NAN);
  }
} // namespace step6

int main()
try
{
  bool as_expected = true;
  std::printf("%-18s%8s%10s%10s%8s\n", "Element", "Degree", "8 x 8", "16 x 16", "Order");
  for (const bool is_ours : {true, false})
    for (const unsigned int degree : {1, 2})
    {
      ventcel::Discretization discretization;
      if (is_ours)
        discretization.custom_element = std::make_shared<const step6::InteriorPenalty<2>>(degree);
      else
        discretization.degree = degree;

      const double coarse = step6::error(8, discretization), fine = step6::error(16, discretization);
      const double order = std::log2(coarse / fine);
      std::printf("%-18s%8u%10.2e%10.2e%8.2f\n", is_ours ? "interior penalty" : "polynomial", degree, coarse, fine,
                  order);
      as_expected = as_expected && std::abs(order - (degree + (is_ours ? 1 : 2))) < 0.3;
    }
  return as_expected ? 0 : 1;
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
