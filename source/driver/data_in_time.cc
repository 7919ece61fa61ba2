#include <ventcel/driver/data_in_time.h>
#include <ventcel/driver/field_signal.h>
#include <ventcel/flow/wells.h>

namespace ventcel
{
  namespace
  {
    constexpr std::size_t most_jumps = 48;

    void add_jumps(const TimeFactor::Table &table, std::vector<Jump> &jumps)
    {
      double largest = 0, before = 0;
      for (const auto &row : table)
        largest = std::max(largest, std::abs(row.second));
      for (const auto &[time, value] : table)
        if (const double size = std::abs(value - std::exchange(before, value)); size > 0)
          jumps.push_back({time, size / largest});
    }
  } // namespace

  template <int dim>
  DataInTime::DataInTime(const Plan<dim> &plan)
    : tolerance(*plan.settings.time.tolerance)
  {
    const Regions &regions = plan.regions();
    const auto add_field = [&](const Field<dim> &field, const auto &places)
    {
      if (field.depends_on_time())
        signals.push_back(signal_of(field, plan.mesh, places, plan.settings.time.ends.back()));
    };
    const std::vector<Screen> screens = locate_wells(plan.mesh, plan.problem.wells);
    for (std::size_t species = 0; species < plan.n_species(); ++species)
    {
      const Problem<dim> &problem = problem_of(plan.problem, species);
      for (std::size_t m = 0; m < problem.materials.size(); ++m)
      {
        const Material<dim> &material = problem.materials[m];
        if (material.source.constant() != 0.)
          add(material.source_factor);
        for (const Field<dim> &field :
             {material.source, material.inflow_value, material.fixed_concentration.value_or(0.)})
          add_field(field, regions.material_cells[m]);
        for (const Package<dim> &package : problem.packages)
          add_field(package.value.value_or(0.), regions.material_cells[m]);
      }
      for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = problem.boundaries[b];
        if (boundary.value.constant() != 0.)
          add(boundary.factor);
        add_field(boundary.value, regions.boundary_faces[b]);
      }
      for (std::size_t w = 0; w < screens.size(); ++w)
      {
        add(problem.wells[w].factor);
        add_field(problem.wells[w].value, screens[w].cells);
      }
      for (const Package<dim> &package : problem.packages)
        add(package.factor);
    }
  }

  void DataInTime::add(const TimeFactor &factor)
  {
    if (factor.is_constant() || std::count(tables.begin(), tables.end(), factor.table()) > 0)
      return;
    if (factor.table() != nullptr)
      tables.push_back(factor.table());
    else
      signals.emplace_back([factor](const double time) { return finite_values({factor.on_step(time, time)}); });
  }

  std::vector<Jump> DataInTime::formula_jumps(const std::vector<double> &ends) const
  {
    // A site's history is often short beside the time that follows it, so a period's start gets two closer looks.
    std::vector<Jump> jumps;
    for (const Signal &signal : signals)
      for (std::size_t period = 0; period < ends.size(); ++period)
        for (const double share : {1., 0x1p-8, 0x1p-16})
        {
          const double begin = period == 0 ? 0 : ends[period - 1];
          for (const Jump &jump :
               find_jumps(signal, begin, begin + share * (ends[period] - begin), std::min(0.01, tolerance)))
            if (jump.time > begin * (1 + 1e-9))
              jumps.push_back(jump);
        }
    return jumps;
  }

  std::vector<double> DataInTime::breaks(std::vector<double> ends) const
  {
    std::vector<Jump> jumps = formula_jumps(ends);
    for (const TimeFactor::Table *table : tables)
      add_jumps(*table, jumps);
    std::stable_sort(jumps.begin(), jumps.end(), [](const Jump &a, const Jump &b) { return a.size > b.size; });

    const std::size_t most_ends = ends.size() + most_jumps;
    for (const Jump &jump : jumps)
      if (const auto next = std::lower_bound(ends.begin(), ends.end(), jump.time * (1 - 1e-9));
          jump.time > 0 && next != ends.end() && *next > jump.time * (1 + 1e-9) && ends.size() < most_ends)
        ends.insert(next, jump.time);
    return ends;
  }

  unsigned int DataInTime::resolving_steps(const double begin, const double end) const
  {
    unsigned int steps = 1;
    for (const Signal &signal : signals)
      steps = std::max(steps, ventcel::resolving_steps(signal, begin, end, tolerance));
    for (const TimeFactor::Table *table : tables)
    {
      const auto is_inside = [&](const auto &row) { return row.first > begin && row.first < end; };
      steps = std::max<unsigned int>(steps, std::count_if(table->begin(), table->end(), is_inside));
    }
    return steps;
  }

  template DataInTime::DataInTime(const Plan<2> &);
  template DataInTime::DataInTime(const Plan<3> &);
} // namespace ventcel
