// Step 7: local refinement. A mesh with hanging nodes that follows a plume, with smaller steps where it is finest.

#include <ventcel/driver/simulation.h>
#include <ventcel/fem/dof_vectors.h>

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/grid/tria.h>
#include <deal.II/numerics/vector_tools.h>

#include <cmath>
#include <cstdio>

namespace step7
{
  constexpr double diffusion = 2e-4;
  constexpr double end_time = 0.2;

  /// A small cloud that drifts along the diagonal.
  double cloud(const dealii::Point<2> &p, const double t)
  {
    const double spread = 1e-3 + 4 * diffusion * t;
    return 1e-3 / spread * std::exp(-p.distance_square({0.4 + t, 0.4 + t}) / spread);
  }

  class DriftingCloud
  {
  public:
    DriftingCloud()
    {
      dealii::GridGenerator::subdivided_hyper_cube(triangulation, 16);
      problem.materials[0].diffusion = {diffusion};
      problem.materials[0].velocity = {1., 1.};
      problem.materials[0].initial_value = [](const dealii::Point<2> &p) { return cloud(p, 0); };
      problem.boundaries[0].type = ventcel::BoundaryType::open;
    }

    /// Gives the relative error of the whole polynomial at the end.
    double solve()
    {
      // The finest cells are a subdomain of their own, with twice the steps.
      const int finest = triangulation.n_levels() - 1;
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id(cell->level() == finest ? 0 : 1);
      const unsigned int steps = 32U << finest;

      ventcel::Settings settings;
      settings.time.ends = {end_time};
      settings.time.scheme = ventcel::TimeScheme::sdirk2();
      settings.time.steps = {finest == 0 ? std::vector{steps} : std::vector{steps, steps / 2}};
      for (unsigned int k = 0; k <= 8; ++k)
        settings.output.times.push_back(end_time * k / 8);

      roughness.reinit(triangulation.n_active_cells());
      double error = NAN;
      ventcel::Observer observer;
      observer.on_snapshot = [&](const ventcel::Snapshot &snapshot)
      {
        add_roughness(snapshot);
        error = relative_error(snapshot);
      };
      const ventcel::Results results = ventcel::Simulation<2>(triangulation, problem, settings).run(observer);
      if (!results.converged)
        throw std::runtime_error(results.fault);
      return error;
    }

    void refine()
    {
      dealii::GridRefinement::refine(triangulation, roughness, 0.01 * roughness.linfty_norm());
      triangulation.execute_coarsening_and_refinement();
    }

    dealii::Triangulation<2> triangulation;

  private:
    /// The modes are orthonormal, and the last three are those of degree 2. They show where a cell is too large.
    void add_roughness(const ventcel::Snapshot &snapshot)
    {
      for (std::size_t cell = 0; cell < roughness.size(); ++cell)
      {
        const double *modes = &snapshot.coefficients[6 * cell];
        roughness[cell] = std::max(roughness[cell], std::hypot(modes[3], modes[4], modes[5]));
      }
    }

    double relative_error(const ventcel::Snapshot &snapshot) const
    {
      dealii::DoFHandler<2> dof_handler(triangulation);
      const dealii::Vector<double> c = ventcel::distribute_concentration(snapshot, dof_handler);
      const dealii::ScalarFunctionFromFunctionObject<2> exact([&](const dealii::Point<2> &p)
                                                              { return cloud(p, snapshot.time); });

      const auto distance = [&](const dealii::Vector<double> &values)
      {
        dealii::Vector<double> of_cells;
        dealii::VectorTools::integrate_difference(dof_handler, values, exact, of_cells, dealii::QGauss<2>(5),
                                                  dealii::VectorTools::L2_norm);
        return of_cells.l2_norm();
      };
      return distance(c) / distance(dealii::Vector<double>(c.size()));
    }

    ventcel::Problem<2> problem;
    dealii::Vector<double> roughness; ///< the largest of each cell at any output time
  };
} // namespace step7

int main()
try
{
  step7::DriftingCloud run;
  double error = 1;
  std::printf("%8s%16s%10s\n", "Cells", "If all as fine", "Error");
  for (unsigned int level = 0; level < 4; ++level)
  {
    if (level > 0)
      run.refine();
    error = run.solve();
    std::printf("%8u%16u%10.2e\n", run.triangulation.n_active_cells(), 256U << 2 * level, error);
  }
  return error < 0.01 && run.triangulation.n_active_cells() < 128 * 128 / 4 ? 0 : 1;
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
