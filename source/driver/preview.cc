#include <ventcel/algebra/dissection.h>
#include <ventcel/driver/data_sample.h>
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
      constexpr double setup_in_solves = 100;
      const Layout &layout = system.layout;
      const Settings &settings = system.plan.settings;
      std::vector<unsigned int> all_cells(system.plan.mesh.n_cells());
      std::iota(all_cells.begin(), all_cells.end(), 0);
      const double whole = estimated_factor_size(system.plan.mesh.shape(all_cells));

      double single = 0, local = 0;
      for (unsigned int period = 0; period < layout.timetable.n_periods(); ++period)
      {
        const unsigned int rounds =
          expected_rounds(system.coupling(period).results, layout, settings.schwarz.tolerance);
        const WindowIteration iteration(settings.schwarz, layout.graph, layout.timetable.first_window(period).steps,
                                        iteration_options(settings, {}));
        const std::vector<unsigned int> &steps = layout.timetable.steps()[period];
        single += whole * (setup_in_solves + *std::max_element(steps.begin(), steps.end()));
        for (unsigned int s = 0; s < steps.size(); ++s)
          local += estimated_factor_size(layout.shapes[s]) * (setup_in_solves + steps[s] * iteration.cost(rounds));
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
