#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/driver/observer.h>
#include <ventcel/mesh/triangulation_declaration.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/results.h>
#include <ventcel/model/settings.h>

#include <mpi.h>

namespace ventcel
{
  /// Solves a Problem on a triangulation without pyramids, for dim = 2 or 3.
  ///
  /// \code
  /// ventcel::Problem<2> problem;
  /// problem.materials[0].diffusion = {0.1};
  /// problem.materials[0].source = 1;
  /// ventcel::Settings settings;
  /// settings.schwarz.transmission = ventcel::TransmissionKind::fitted_ventcel;
  /// settings.time.steps = {{80, 20}}; // for the cells with subdomain_id() 0 and 1
  /// const ventcel::Results results = ventcel::Simulation<2>(triangulation, problem, settings).run();
  /// \endcode
  ///
  /// It uses the threads that dealii::MultithreadInfo allows. If MPI has been started, the ranks of MPI_COMM_WORLD
  /// share the subdomains: each must then make the same calls, with the whole triangulation, and gets all the results.
  /// An exception on one rank is thrown on all.
  template <int dim>
  class Simulation
  {
  public:
    /// The triangulation must outlive this object.
    Simulation(const dealii::Triangulation<dim, dim> &cells, Problem<dim> equation, Settings method);
    Simulation(dealii::Triangulation<dim, dim> &&, Problem<dim>, Settings) = delete;

    /// On the ranks of `communicator` in place of MPI_COMM_WORLD. With MPI_COMM_SELF, each rank solves its own problem.
    Simulation(const dealii::Triangulation<dim, dim> &cells, Problem<dim> equation, Settings method,
               MPI_Comm communicator);
    Simulation(dealii::Triangulation<dim, dim> &&, Problem<dim>, Settings, MPI_Comm) = delete;

    /// Throws InputError for a problem or settings that cannot be solved, and std::runtime_error if the output folder
    /// cannot be written. An iteration that does not converge is no error: see Results::converged.
    Results run(const Observer &observer = {}) const;

  private:
    const dealii::Triangulation<dim, dim> *triangulation;
    Problem<dim> problem;
    Settings settings;
    MPI_Comm ranks = MPI_COMM_WORLD;
  };
} // namespace ventcel
