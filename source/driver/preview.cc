#include <ventcel/driver/data_checks.h>
#include <ventcel/driver/preview.h>
#include <ventcel/layout/layout_costs.h>

#include <ventcel/fem/diagnostics.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    /// A Gauss-Seidel round gains about half the worst rho. Cross points, which the analysis does not see, take more.
    unsigned int expected_rounds(const std::vector<InterfaceResult> &interfaces, const Layout &layout,
                                 const double tolerance)
    {
      double rho = interfaces.size() < layout.graph.size() ? 0.01 : 0.2;
      for (const InterfaceResult &interface : interfaces)
        rho = std::clamp(interface.convergence_factor / 2, rho, 0.9);
      return 1 + std::max(1., std::ceil(std::log(tolerance) / std::log(rho)));
    }

    template <int dim>
    double estimated_speed_up(const Equations<dim> &equations)
    {
      const Site<dim> &site = equations.site;
      const Layout &layout = equations.layout;
      const Timetable &timetable = layout.timetable;
      const unsigned int n_stages = timetable.scheme().n_stages();
      const auto effort = [&](const std::vector<unsigned int> &steps)
      { return expected_effort(steps, n_stages, site.settings.time.windows, couples_automatically(site.settings)); };
      const std::vector<SubdomainCost> parts = subdomain_costs(site, layout.decomposition),
                                       whole = subdomain_costs(
                                         site, {site.mesh, std::vector<unsigned int>(site.mesh.n_cells())});

      double single = common_cost(site, timetable) / double(site.n_species()), local = single;
      for (unsigned int period = 0; period < timetable.n_periods(); ++period)
      {
        const std::vector<unsigned int> &steps = timetable.steps()[period],
                                        finest = {*std::max_element(steps.begin(), steps.end())};
        Effort own = effort(steps);
        if (!timetable.is_stepwise(period))
          own.rounds = WindowIteration(site.settings.schwarz, layout.graph, timetable.first_window(period).steps,
                                       iteration_options(site.settings, {}))
                         .cost(expected_rounds(equations.couplings(period).front().results, layout,
                                               site.settings.schwarz.tolerance));
        single += period_cost(whole, finest, n_stages, effort(finest));
        local += period_cost(parts, steps, n_stages, own);
      }
      return single / local;
    }
  } // namespace

  template <int dim>
  Preview preview(const Site<dim> &site, Media<dim> &media, const Layout &layout)
  {
    const Equations<dim> equations(site, layout, media, 0);
    for (std::size_t k = 0; k < site.n_species(); ++k)
      equations.initial_states(k);
    check_data(equations);

    Preview result;
    if (media.skips_flow())
      return result;

    const std::vector<double> peclet = peclet_numbers(*equations.of_species.front().medium);
    for (const std::vector<unsigned int> &cells : layout.decomposition.cells)
    {
      double &largest = result.peclet_numbers.emplace_back();
      for (const unsigned int cell : cells)
        largest = std::max(largest, peclet[cell]);
    }
    result.interfaces = equations.couplings(0).front().results;
    if (!result.interfaces.empty())
      result.speed_up = estimated_speed_up(equations);
    return result;
  }

  template Preview preview(const Site<2> &, Media<2> &, const Layout &);
  template Preview preview(const Site<3> &, Media<3> &, const Layout &);
} // namespace ventcel
