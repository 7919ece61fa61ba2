// Step 5: a time scheme of your own. Alexander's table of third order, against the two that are built in.

#include <ventcel/driver/simulation.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <cmath>
#include <cstdio>

namespace step5
{
  /// R. Alexander (1977): three stages, L-stable. gamma is the root of x^3 - 3 x^2 + 3 x / 2 - 1 / 6 near 0.44.
  ventcel::TimeScheme alexander()
  {
    const double g = 0.435866521508459;
    return ventcel::TimeScheme(
      {{g}, {(1 - g) / 2, g}, {-(6 * g * g - 16 * g + 1) / 4, (6 * g * g - 20 * g + 5) / 4, g}});
  }

  /// A closed box whose solute decays, and is fed by a source that swells and ebbs.
  class PulsedBox
  {
  public:
    PulsedBox()
    {
      dealii::GridGenerator::subdivided_hyper_cube(triangulation, 16);
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id(cell->center()[0] < 0.5 ? 0 : 1);

      ventcel::Material<2> &material = problem.materials[0];
      material.diffusion = {0.02};
      material.decay_rate = 1;
      material.source = [](const dealii::Point<2> &p)
      { return 1 + std::cos(M_PI * p[0]) * std::cos(M_PI * p[1]) + p[0] * p[0] * (3 - 2 * p[0]); };
      material.source_factor =
        ventcel::TimeFactor::from_function([](const double t) { return std::pow(std::sin(4 * t), 2); });
      problem.boundaries[0].type = ventcel::BoundaryType::flux;
    }

    /// c at the end, with 4 n steps in the west and 3 n in the east.
    std::vector<double> solve(const ventcel::TimeScheme &scheme, const unsigned int n) const
    {
      ventcel::Settings settings;
      settings.time.scheme = scheme;
      settings.time.sampling = ventcel::Sampling::stage; // the table alone then sets the error
      settings.time.windows = 1;
      settings.time.steps = {{4 * n, 3 * n}};
      settings.schwarz.transmission = ventcel::TransmissionKind::fitted_ventcel;
      settings.schwarz.tolerance = 1e-12;
      const ventcel::Results results = ventcel::Simulation<2>(triangulation, problem, settings).run();
      if (!results.converged)
        throw std::runtime_error(results.fault);
      return results.concentration;
    }

  private:
    dealii::Triangulation<2> triangulation;
    ventcel::Problem<2> problem;
  };

  double distance(const std::vector<double> &values, const std::vector<double> &reference)
  {
    double error = 0, norm = 0;
    for (std::size_t cell = 0; cell < values.size(); ++cell)
    {
      error += std::pow(values[cell] - reference[cell], 2);
      norm += std::pow(reference[cell], 2);
    }
    return std::sqrt(error / norm);
  }
} // namespace step5

int main()
try
{
  const step5::PulsedBox box;
  const std::vector<double> reference = box.solve(step5::alexander(), 256);

  bool as_expected = true;
  std::printf("%-16s%14s%14s%8s\n", "Scheme", "32, 24 steps", "64, 48 steps", "Order");
  for (const auto &[name, scheme] :
       {std::pair("backward Euler", ventcel::TimeScheme::backward_euler()),
        std::pair("SDIRK2", ventcel::TimeScheme::sdirk2()), std::pair("Alexander", step5::alexander())})
  {
    const double coarse = step5::distance(box.solve(scheme, 8), reference),
                 fine = step5::distance(box.solve(scheme, 16), reference);
    const double order = std::log2(coarse / fine);
    std::printf("%-16s%14.2e%14.2e%8.2f\n", name, coarse, fine, order);
    as_expected = as_expected && std::abs(order - scheme.n_stages()) < 0.4;
  }
  return as_expected ? 0 : 1;
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
