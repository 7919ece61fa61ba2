#include <ventcel/driver/data_sample.h>
#include <ventcel/driver/layout_costs.h>
#include <ventcel/driver/preview.h>
#include <ventcel/driver/time_march.h>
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
    double estimated_speed_up(const PeriodSystem<dim> &system)
    {
      const Plan<dim> &plan = system.plan;
      const Timetable &timetable = system.layout.timetable;
      const unsigned int n_stages = timetable.scheme().n_stages();
      const auto effort = [&](const std::vector<unsigned int> &steps)
      { return expected_effort(steps, n_stages, plan.settings.time.windows, couples_automatically(plan.settings)); };
      const std::vector<SubdomainCost> parts = subdomain_costs(plan, system.layout.decomposition),
                                       whole = subdomain_costs(
                                         plan, {plan.mesh, std::vector<unsigned int>(plan.mesh.n_cells())});

      double single = common_cost(plan) / double(plan.n_species()), local = single;
      for (unsigned int period = 0; period < timetable.n_periods(); ++period)
      {
        const std::vector<unsigned int> &steps = timetable.steps()[period],
                                        finest = {*std::max_element(steps.begin(), steps.end())};
        Effort own = effort(steps);
        if (!timetable.is_stepwise(period))
          own.rounds =
            WindowIteration(plan.settings.schwarz, system.layout.graph, timetable.first_window(period).steps,
                            iteration_options(plan.settings, {}))
              .cost(expected_rounds(system.coupling(period).results, system.layout, plan.settings.schwarz.tolerance));
        single += period_cost(whole, finest, n_stages, effort(finest));
        local += period_cost(parts, steps, n_stages, own);
      }
      return single / local;
    }
  } // namespace

  template <int dim>
  Preview preview(const Plan<dim> &plan)
  {
    std::optional<PeriodSystem<dim>> first;
    for (std::size_t k = plan.n_species(); k-- > 0;)
    {
      const std::shared_ptr<const Medium<dim>> medium = plan.medium(plan.layout.timetable.span(0), k);
      for_species(plan.species_name(k),
                  [&]
                  {
                    first.emplace(plan, plan.layout, medium, k);
                    sample_data(*first, first->initial_states());
                  });
    }
    const PeriodSystem<dim> &system = *first;

    Preview result;
    if (plan.skips_flow())
      return result;
    const std::vector<double> peclet = peclet_numbers(*system.medium);
    for (const std::vector<unsigned int> &cells : plan.layout.decomposition.cells)
    {
      double &largest = result.peclet_numbers.emplace_back();
      for (const unsigned int cell : cells)
        largest = std::max(largest, peclet[cell]);
    }
    result.interfaces = system.coupling(0).results;
    if (!result.interfaces.empty())
      result.speed_up = estimated_speed_up(system);
    return result;
  }

  template Preview preview(const Plan<2> &);
  template Preview preview(const Plan<3> &);
} // namespace ventcel
