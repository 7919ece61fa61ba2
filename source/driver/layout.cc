#include <ventcel/base/parallel.h>
#include <ventcel/driver/layout.h>
#include <ventcel/fem/space.h>

namespace ventcel
{
  namespace
  {
    SubdomainGraph make_graph(const Decomposition &decomposition, const Timetable &timetable,
                              const unsigned int n_ranks)
    {
      std::vector<std::vector<unsigned int>> neighbours(decomposition.size());
      for (const Interface &interface : decomposition.interfaces)
        for (unsigned int side = 0; side < 2; ++side)
          neighbours[interface.subdomains[side]].push_back(interface.subdomains[1 - side]);

      std::vector<double> work(decomposition.size());
      for (const std::vector<unsigned int> &steps : timetable.steps())
        for (unsigned int s = 0; s < decomposition.size(); ++s)
          work[s] += double(decomposition.cells[s].size()) * steps[s];
      return {std::move(neighbours), work, n_ranks};
    }
  } // namespace

  template <int dim>
  Layout::Layout(const Mesh<dim> &mesh, Decomposition subdomains, Timetable times, const Settings &settings,
                 const Columns &columns, const FlowSource &flow, const Communicator &communicator)
    : decomposition(std::move(subdomains))
    , timetable(std::move(times))
    , discretization(settings.discretization)
    , graph(make_graph(decomposition, timetable, communicator.size()))
    , shapes(decomposition.size())
    , iteration_tolerance(settings.schwarz.tolerance)
  {
    for_each_task(shapes.size(), [&](const std::size_t s) { shapes[s] = mesh.shape(decomposition.cells[s]); });
    memory = memory_estimate::check_run(dim, mode_counts(discretization, dim, mesh.has_warped_faces), decomposition,
                                        timetable, shapes, graph, settings, columns, flow, communicator);
  }

  template Layout::Layout(const Mesh<2> &, Decomposition, Timetable, const Settings &, const Columns &,
                          const FlowSource &, const Communicator &);
  template Layout::Layout(const Mesh<3> &, Decomposition, Timetable, const Settings &, const Columns &,
                          const FlowSource &, const Communicator &);
} // namespace ventcel
