#include <ventcel/base/blas_threads.h>
#include <ventcel/driver/run.h>
#include <ventcel/driver/simulation.h>

#include <deal.II/base/multithread_info.h>

#include <tbb/global_control.h>

namespace ventcel
{
  namespace
  {
    Communicator ranks_of(MPI_Comm given)
    {
      if (given == MPI_COMM_NULL)
        throw std::invalid_argument("ventcel::Simulation: the communicator is MPI_COMM_NULL");
      if (given == MPI_COMM_SELF)
        return {};
      return given == MPI_COMM_WORLD ? Communicator::world() : Communicator::of(MPI_Comm_c2f(given));
    }
  } // namespace

  template <int dim>
  Simulation<dim>::Simulation(const dealii::Triangulation<dim, dim> &cells, Problem<dim> equation, Settings method)
    : triangulation(&cells)
    , problem(std::move(equation))
    , settings(std::move(method))
  {
  }

  template <int dim>
  Simulation<dim>::Simulation(const dealii::Triangulation<dim, dim> &cells, Problem<dim> equation, Settings method,
                              MPI_Comm communicator)
    : Simulation(cells, std::move(equation), std::move(method))
  {
    ranks = communicator;
  }

  template <int dim>
  Results Simulation<dim>::run(const Observer &observer) const
  {
#ifndef DEAL_II_WITH_TBB
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, dealii::MultithreadInfo::n_threads());
#endif
    const SerialBlas serial_blas;
    const Communicator communicator = ranks_of(ranks);
    Results results;
    communicator.together(
      [&]
      {
        RunOptions options;
        options.observer = observer;
        const Site<dim> site(*triangulation, problem, settings, communicator);
        Media<dim> media(site);
        results = ventcel::run(site, media, make_plan(site, media), options);
      });
    return results;
  }

  template class Simulation<2>;
  template class Simulation<3>;
} // namespace ventcel
