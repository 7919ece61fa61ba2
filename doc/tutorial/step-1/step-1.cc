// Step 1: the paper's first test, set up with deal.II functions. README.md has the introduction and the results.

// This one header brings in the whole API.
#include <ventcel/driver/simulation.h>

#include <deal.II/base/convergence_table.h>
#include <deal.II/base/function.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <cmath>
#include <cstdlib>
#include <iostream>

namespace
{
  using dealii::Point;
  using dealii::numbers::PI;

  // The exact solution, c = exp(-4t) sin(pi x) sin(pi y). At t = 0 it is also the initial value.
  class Concentration : public dealii::Function<2>
  {
  public:
    double value(const Point<2> &p, const unsigned int /*component*/) const override
    {
      return std::exp(-4 * get_time()) * std::sin(PI * p[0]) * std::sin(PI * p[1]);
    }
  };

  // Its total flux u c - D grad c, with u = (1, 1) and D = 1.
  class Flux : public dealii::Function<2>
  {
  public:
    Flux()
      : dealii::Function<2>(2)
    {
    }

    double value(const Point<2> &p, const unsigned int component) const override
    {
      const double along = PI * p[component], across = PI * p[1 - component];
      return std::exp(-4 * get_time()) * (std::sin(along) - PI * std::cos(along)) * std::sin(across);
    }
  };

  // The source dc/dt + div(flux), less its factor exp(-4t).
  class SourceShape : public dealii::Function<2>
  {
  public:
    double value(const Point<2> &p, const unsigned int /*component*/) const override
    {
      return (2 * PI * PI - 4) * std::sin(PI * p[0]) * std::sin(PI * p[1]) + PI * std::sin(PI * (p[0] + p[1]));
    }
  };

  // A Problem is the equation, with no mesh. It starts with one material that fills the domain, and with c = 0 on the
  // whole boundary, which is what we need.
  ventcel::Problem<2> make_problem()
  {
    using ventcel::Field;
    using ventcel::TimeDependence;

    ventcel::Problem<2> problem;
    ventcel::Material<2> &material = problem.materials[0];
    material.diffusion = {1.};
    material.velocity = {1., 1.};

    // A Field shares a deal.II function, and sets its time if it is transient.
    const Field<2> concentration(std::make_shared<Concentration>(), TimeDependence::transient);
    material.initial_value = concentration;

    // A transient source would be integrated over each cell at each step. A steady one times a factor is integrated
    // once.
    material.source = Field<2>(std::make_shared<SourceShape>(), TimeDependence::steady);
    material.source_factor = ventcel::TimeFactor::from_function([](const double t) { return std::exp(-4 * t); });

    // With these the run measures its own errors. A Field is scalar, so the flux takes one for each component.
    const auto flux = std::make_shared<Flux>();
    problem.exact_concentration = concentration;
    problem.exact_flux = {Field<2>(flux, TimeDependence::transient, 0), Field<2>(flux, TimeDependence::transient, 1)};
    return problem;
  }

  // Settings are the method. This is the paper's; the defaults are faster and more accurate.
  ventcel::Settings make_settings()
  {
    ventcel::Settings settings;
    settings.discretization.element = ventcel::ElementKind::raviart_thomas; // the paper's
    settings.time.ends = {0.1};
    settings.time.steps = {{80, 60}}; // one period, two subdomains
    settings.time.sampling = ventcel::Sampling::stage;
    settings.schwarz.transmission = ventcel::TransmissionKind::weighted_ventcel;
    settings.schwarz.iteration = ventcel::Iteration::jacobi;
    return settings;
  }

  // The subdomain_id() of each cell is all there is to a decomposition. Ventcel finds the interfaces.
  ventcel::Results solve(const unsigned int cells_per_side)
  {
    dealii::Triangulation<2> triangulation;
    dealii::GridGenerator::subdivided_hyper_cube(triangulation, cells_per_side);
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->set_subdomain_id(cell->center()[0] < 0.5 ? 0 : 1);

    return ventcel::Simulation<2>(triangulation, make_problem(), make_settings()).run();
  }

  // A column of the paper's Table 1, which gives the errors to four decimals.
  struct Published
  {
    unsigned int cells_per_side;
    double concentration_error;
    double flux_error;
    unsigned int iterations;
  };

  bool agrees(const ventcel::Results &results, const Published &paper)
  {
    return results.converged && results.iterations <= paper.iterations &&
           std::abs(results.concentration_error.value() - paper.concentration_error) < 1e-4 &&
           std::abs(results.flux_error.value() - paper.flux_error) < 1e-4;
  }

  bool reproduce_table()
  {
    const std::vector<Published> columns = {
      {20, 0.0641, 0.0453, 11}, {40, 0.0321, 0.0227, 11}, {80, 0.0160, 0.0114, 12}};

    dealii::ConvergenceTable table;
    bool all_agree = true;
    for (const Published &paper : columns)
    {
      const ventcel::Results results = solve(paper.cells_per_side);
      table.add_value("1/h", paper.cells_per_side);
      table.add_value("c", results.concentration_error.value());
      table.add_value("flux", results.flux_error.value());
      table.add_value("iterations", results.iterations);
      all_agree = all_agree && agrees(results, paper);
    }
    for (const char *column : {"c", "flux"})
      table.evaluate_convergence_rates(column, dealii::ConvergenceTable::reduction_rate_log2);
    table.write_text(std::cout);
    return all_agree;
  }
} // namespace

// A mistake in the problem or the settings arrives as a ventcel::InputError, which is a std::exception.
int main()
{
  try
  {
    if (reproduce_table())
      return EXIT_SUCCESS;
    std::cerr << "The results differ from the paper's.\n";
  }
  catch (const std::exception &error)
  {
    std::cerr << "Error: " << error.what() << '\n';
  }
  return EXIT_FAILURE;
}
