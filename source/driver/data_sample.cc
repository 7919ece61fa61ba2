#include <ventcel/driver/data_sample.h>
#include <ventcel/hybrid/load_stages.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {

    /// Looks at a factor on many of the steps, and at a changing field on a few.
    bool goes_negative(const Load &load, const TimeGrid &grid)
    {
      bool negative = load.range.low < 0;
      const std::uint64_t last = grid.n_steps - 1, n = std::min<std::uint64_t>(load.evaluate ? 1 + last / 50 : last + 1,
                                                                               load.evaluate ? 20 : 1000);
      for (std::uint64_t i = 0; i <= n; ++i)
      {
        const StageLoad mean = load_stages(load, TimeScheme::backward_euler(), grid, i * last / n).front();
        negative |= mean.factor < 0 || mean.range.low < 0;
      }
      return negative;
    }

    /// In any period; the loads of the first may not show it.
    template <int dim>
    bool water_brings_solute(const Problem<dim> &problem)
    {
      return std::any_of(problem.wells.begin(), problem.wells.end(),
                         [](const Well<dim> &well) { return well.value.constant() != 0.; }) ||
             std::any_of(problem.materials.begin(), problem.materials.end(),
                         [](const Material<dim> &material) { return material.inflow_value.constant() != 0.; }) ||
             std::any_of(problem.packages.begin(), problem.packages.end(),
                         [](const Package<dim> &package)
                         { return package.value ? package.value->constant() != 0. : !package.auxiliary.empty(); });
    }
  } // namespace

  template <int dim>
  DataSample sample_data(const PeriodSystem<dim> &system, const std::vector<SubdomainState> &initial_states)
  {
    const Timetable &timetable = system.layout.timetable;
    bool has_data = water_brings_solute(system.medium->problem), negative = false;
    DataRange range;
    for (std::size_t s = 0; s < system.subdomains.size(); ++s)
    {
      const Subdomain &subdomain = system.subdomains[s];
      const std::vector<double> &values = initial_states[s].unknowns;
      has_data |= std::any_of(values.begin(), values.end(), [](const double value) { return value != 0; });
      negative |= initial_states[s].bounds.low < 0;
      for (unsigned int cell = 0; cell < subdomain.mesh.n_cells(); ++cell)
        range = {std::min(range.low, values[cell]), std::max(range.high, values[cell])};
      for (const Load &load : subdomain.loads)
      {
        has_data = true;
        bool takes = false;
        for (unsigned int period = 0; period < timetable.n_periods(); ++period)
          takes |= goes_negative(load, timetable.grid(period, subdomain.number));
        negative |= takes;
        if (load.is_source)
          range = {takes ? -HUGE_VAL : range.low, HUGE_VAL};
      }
    }
    check_formulas(system.space, system.medium->problem, timetable.end());

    const Communicator &communicator = system.plan.communicator;
    return {communicator.maximum(has_data) > 0,
            communicator.maximum(negative) > 0,
            {-communicator.maximum(-range.low), communicator.maximum(range.high)}};
  }

  template DataSample sample_data(const PeriodSystem<2> &, const std::vector<SubdomainState> &);
  template DataSample sample_data(const PeriodSystem<3> &, const std::vector<SubdomainState> &);
} // namespace ventcel
