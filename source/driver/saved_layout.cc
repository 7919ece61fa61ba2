#include <ventcel/base/checksum.h>
#include <ventcel/driver/saved_layout.h>
#include <ventcel/fem/partition.h>

#include <set>

namespace ventcel
{
  namespace
  {
    [[noreturn]] void refuse_other_subdomains(const std::filesystem::path &folder)
    {
      throw InputError(
        "The run in " + folder.string() +
        " began with other subdomains, perhaps from another version of METIS. Run without --resume to start again.");
    }

    /// The subdomain of each cell in a saved run.
    template <int dim>
    std::vector<unsigned int> saved_subdomains(const Site<dim> &site, Media<dim> &media, const Checkpoint &saved)
    {
      const DecompositionSettings &settings = site.settings.decomposition;
      std::vector<unsigned int> parts = saved.subdomain_of_cell;
      bool fits = parts.size() == site.mesh.n_cells();
      if (parts.empty())
      {
        parts = settings.partition == Partition::graph
                  ? unweighted_partition(site.mesh, settings.n_parts)
                  : assign_cells(*media.of({0, site.settings.time.ends.front()}), site.settings);
        const std::string_view bytes(reinterpret_cast<const char *>(parts.data()), parts.size() * sizeof(parts[0]));
        fits = std::to_string(checksum(bytes)) == saved.partition_checksum;
      }
      if (!fits)
        refuse_other_subdomains(site.settings.output.directory);
      return parts;
    }
  } // namespace

  template <int dim>
  std::optional<Layout> saved_layout(const Site<dim> &site, Media<dim> &media, const Layout &wanted,
                                     const Checkpoint &saved)
  {
    Decomposition parts(site.mesh, saved_subdomains(site, media, saved));
    if (parts.subdomain_of_cell == wanted.decomposition.subdomain_of_cell)
      return std::nullopt;

    // Another version of METIS gives as many parts, and the case gives their steps.
    if (site.settings.decomposition.partition == Partition::graph && parts.size() == wanted.decomposition.size())
    {
      if (site.settings.time.tolerance)
        refuse_other_subdomains(site.settings.output.directory);
      return Layout(site, parts, given_timetable(site, parts), wanted.discretization.degree);
    }

    // Otherwise it had cut cells with equal steps in another way. Each part takes the most that a cell of it needs.
    std::set<std::pair<unsigned int, unsigned int>> overlaps;
    for (unsigned int cell = 0; cell < site.mesh.n_cells(); ++cell)
      overlaps.emplace(parts.subdomain_of_cell[cell], wanted.decomposition.subdomain_of_cell[cell]);

    std::vector<std::vector<unsigned int>> steps(wanted.timetable.n_periods(), std::vector<unsigned int>(parts.size()));
    for (std::size_t period = 0; period < steps.size(); ++period)
      for (const auto &[part, subdomain] : overlaps)
        steps[period][part] = std::max(steps[period][part], wanted.timetable.steps()[period][subdomain]);

    Layout layout(site, std::move(parts), wanted.timetable.with_steps(std::move(steps)), wanted.discretization.degree);
    layout.iteration_tolerance = wanted.iteration_tolerance;
    return layout;
  }

  template std::optional<Layout> saved_layout(const Site<2> &, Media<2> &, const Layout &, const Checkpoint &);
  template std::optional<Layout> saved_layout(const Site<3> &, Media<3> &, const Layout &, const Checkpoint &);
} // namespace ventcel
