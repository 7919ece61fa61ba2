#include <ventcel/algebra/dissection.h>
#include <ventcel/fem/partition.h>
#include <ventcel/fem/space.h>
#include <ventcel/layout/fixed_zones.h>
#include <ventcel/layout/layout_costs.h>

#include <map>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Of a box with these cells along its axes. The numbers are fitted to the examples and the benchmarks.
    template <int dim>
    SubdomainCost box_cost(const Site<dim> &site, const std::array<double, 3> &shape, const double n_interface_faces)
    {
      const UnknownCounts modes = mode_counts(site.settings.discretization, dim);
      const double n_cells = shape[0] * shape[1] * shape[2], factors = estimated_factor_size(shape, modes);
      const double widest = n_cells / *std::max_element(shape.begin(), shape.end());
      const double n_values = n_interface_faces * modes.face, n_unknowns = n_cells * (modes.cell + dim * modes.face);

      // Factors that fit in a cache are read faster.
      SubdomainCost cost;
      cost.stage = 1000 + (0.7 + 0.3 * std::min(factors / 4e6, 1.)) * factors + 4 * n_unknowns +
                   (dim == 2 ? 130 : 250 * modes.face) * n_values;
      cost.setup =
        1e6 + (dim == 2 ? 5e3 : 1.5e4) * n_cells + (22 + widest * modes.face / 20) * factors + 4e4 * n_values;
      cost.restart = 3000 + 6 * n_unknowns + 60 * n_values;
      cost.finish = 5000 + 25 * n_unknowns;
      return cost;
    }

    Timetable for_each_of(const Timetable &timetable, const std::size_t n_subdomains)
    {
      std::vector<std::vector<unsigned int>> steps = timetable.steps();
      for (std::vector<unsigned int> &period : steps)
        period.resize(n_subdomains, period.front());
      return timetable.with_steps(std::move(steps));
    }

    double run_cost(const std::vector<SubdomainCost> &subdomains, const Timetable &timetable, const Settings &settings)
    {
      const unsigned int n_stages = timetable.scheme().n_stages();
      double total = 0;
      for (std::vector<unsigned int> steps : timetable.steps())
      {
        steps.resize(subdomains.size(), steps.front());
        total +=
          period_cost(subdomains, steps, n_stages, expected_effort(steps, n_stages, settings.time.windows, true));
      }
      return total;
    }
  } // namespace

  template <int dim>
  std::vector<SubdomainCost> subdomain_costs(const Site<dim> &site, const Decomposition &decomposition)
  {
    std::vector<SubdomainCost> costs;
    for (unsigned int s = 0; s < decomposition.size(); ++s)
    {
      double n_faces = 0;
      for (const unsigned int i : decomposition.interfaces_of[s])
        n_faces += double(decomposition.interfaces[i].faces[0].size());
      costs.push_back(box_cost(site, site.mesh.shape(decomposition.cells[s]), n_faces));
    }
    return costs;
  }

  template <int dim>
  double common_cost(const Site<dim> &site, const Timetable &timetable)
  {
    const double n_fields = site.settings.output.fields ? timetable.output_times().size() : 0;
    return 2.5e7 + site.mesh.n_cells() * (dim == 2 ? 1 : 3) *
                     (5e3 + 4e3 * n_fields + (site.problem.flow == FlowModel::darcy ? 6e3 : 0));
  }

  bool may_choose_layout(const Settings &settings, const Communicator &communicator)
  {
    const bool is_study =
      !couples_automatically(settings) || settings.study.convergence_factors || !settings.single_domain_steps.empty();
    return settings.decomposition.may_be_single && communicator.size() == 1 && (settings.time.tolerance || !is_study);
  }

  template <int dim>
  std::optional<Layout> cheapest_equal_layout(const Site<dim> &site, const Decomposition &given,
                                              const Timetable &timetable)
  {
    // Each candidate is known by the axes along which it halves the mesh; the given one has no such list.
    std::multimap<double, std::optional<std::vector<unsigned int>>> candidates;
    const auto cost = [&](const std::vector<SubdomainCost> &parts)
    { return run_cost(parts, timetable, site.settings); };
    std::array<double, 3> shape = site.mesh.shape(), n_pieces = {1, 1, 1};
    candidates.emplace(dim == 2 ? 0 : cost({box_cost(site, shape, 0)}), std::vector<unsigned int>());
    if (given.size() > 1)
      candidates.emplace(cost(subdomain_costs(site, given)), std::nullopt);

    constexpr double fewest_cells = 512;
    for (std::vector<unsigned int> axes;
         dim == 3 && couples_automatically(site.settings) && shape[0] * shape[1] * shape[2] >= 2 * fewest_cells;)
    {
      // The longest side has the weakest coupling across it.
      const auto length = [&](const unsigned int d)
      { return shape[d] < 8 ? 0 : (site.mesh.upper_corner[d] - site.mesh.lower_corner[d]) / n_pieces[d]; };
      axes.push_back(std::max({0U, 1U, 2U}, [&](const auto a, const auto b) { return length(a) < length(b); }));
      shape[axes.back()] /= 2;
      n_pieces[axes.back()] *= 2;
      double n_faces = 0;
      for (unsigned int d = 0; d < 3; ++d)
        n_faces += 2 * shape[0] * shape[1] * shape[2] / shape[d] * (1 - 1 / n_pieces[d]);
      candidates.emplace(cost(std::vector(std::size_t(1) << axes.size(), box_cost(site, shape, n_faces))), axes);
    }

    for (const auto &candidate : candidates)
    {
      Decomposition parts = candidate.second ? decompose(site, bisection(site.mesh, *candidate.second)) : given;
      Timetable times = for_each_of(timetable, parts.size());
      if (std::optional<Layout> layout = Layout::if_it_fits(site, std::move(parts), std::move(times)))
        return layout;
    }
    return std::nullopt;
  }

  template std::vector<SubdomainCost> subdomain_costs(const Site<2> &, const Decomposition &);
  template std::vector<SubdomainCost> subdomain_costs(const Site<3> &, const Decomposition &);
  template double common_cost(const Site<2> &, const Timetable &);
  template double common_cost(const Site<3> &, const Timetable &);
  template std::optional<Layout> cheapest_equal_layout(const Site<2> &, const Decomposition &, const Timetable &);
  template std::optional<Layout> cheapest_equal_layout(const Site<3> &, const Decomposition &, const Timetable &);
} // namespace ventcel
