#include <ventcel/base/parallel.h>
#include <ventcel/fem/space.h>
#include <ventcel/layout/fixed_zones.h>
#include <ventcel/layout/layout.h>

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
  Layout::Layout(const Site<dim> &site, Decomposition subdomains, Timetable times,
                 const std::optional<unsigned int> degree)
    : decomposition(detached_at_held_cells(site, std::move(subdomains)))
    , timetable(std::move(times))
    , discretization(site.settings.discretization)
    , graph(make_graph(decomposition, timetable, site.communicator.size()))
    , iteration_tolerance(site.settings.schwarz.tolerance)
  {
    if (degree)
      discretization.degree = degree;

    std::vector<std::array<double, 3>> shapes(decomposition.size());
    for_each_task(shapes.size(), [&](const std::size_t s) { shapes[s] = site.mesh.shape(decomposition.cells[s]); });
    memory = memory_estimate::check_run(dim, mode_counts(discretization, dim, site.mesh.has_warped_faces),
                                        decomposition, timetable, shapes, graph, site.settings, site.columns,
                                        site.flow_source(), site.communicator);
  }

  template <int dim>
  std::optional<Layout> Layout::if_it_fits(const Site<dim> &site, Decomposition subdomains, Timetable times,
                                           const std::optional<unsigned int> degree)
  {
    std::optional<Layout> made;
    try
    {
      made.emplace(site, std::move(subdomains), std::move(times), degree);
    }
    catch (const InputError &)
    {
      // Only the memory can be at fault, and the caller has another way.
    }
    return site.communicator.maximum(!made) > 0 ? std::nullopt : std::move(made);
  }

  template Layout::Layout(const Site<2> &, Decomposition, Timetable, std::optional<unsigned int>);
  template Layout::Layout(const Site<3> &, Decomposition, Timetable, std::optional<unsigned int>);
  template std::optional<Layout> Layout::if_it_fits(const Site<2> &, Decomposition, Timetable,
                                                    std::optional<unsigned int>);
  template std::optional<Layout> Layout::if_it_fits(const Site<3> &, Decomposition, Timetable,
                                                    std::optional<unsigned int>);
} // namespace ventcel
