#include <ventcel/base/text.h>
#include <ventcel/base/warning_list.h>
#include <ventcel/driver/field_signal.h>
#include <ventcel/driver/time_warnings.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/flow/wells.h>
#include <ventcel/time/jumps.h>

#include <set>

namespace ventcel
{
  namespace
  {
    /// Looks for the first datum that jumps inside a step. It gives up after a few hundred, to keep the set-up quick.
    template <int dim>
    class JumpSearch
    {
    public:
      explicit JumpSearch(const Plan<dim> &of_plan)
        : plan(of_plan)
      {
      }

      /// The next data belong to this section, and act at `place(i)` in `cell(i)`, for i < n.
      template <typename Cell, typename Place>
      void enter(std::string title, const std::size_t n, const Cell &cell, const Place &place)
      {
        section = std::move(title);
        subdomains.clear();
        points.clear();
        for (std::size_t i = 0; i < n; ++i)
          subdomains.insert(plan.layout.decomposition.subdomain_of_cell[cell(i)]);
        for (std::size_t i = n / 32; i < n && searches_left > 0; i += 1 + n / 16)
          points.push_back(place(i));
      }

      void look_at(const TimeFactor &factor, const std::string &key)
      {
        if (factor.is_constant() || factor.table() != nullptr)
          return;
        if (const auto time = first_jump([&](const double t) { return factor.on_stage(t, t, t); }))
          warn(key, *time,
               "Give it as a table, such as \"0: 1, " + rounded_text(*time, 6) + ": 0\", which is averaged exactly.");
      }

      /// A front that moves is a jump in time too, but at each place at another time.
      void look_at(const Field<dim> &field, const std::string &key, const std::string &factor_key)
      {
        if (!field.depends_on_time())
          return;
        const auto at = [&](const double t)
        {
          std::vector<double> values;
          field.evaluate(points, t, values);
          return values;
        };
        const auto size_at = [&](const double t)
        {
          double sum = 0;
          for (const double value : at(t))
            sum += std::abs(value);
          return sum;
        };
        const std::optional<double> time = first_jump(size_at);
        if (!time)
          return;
        const std::vector<double> before = at(*time * (1 - 1e-6)), after = at(*time * (1 + 1e-6));
        std::size_t n_active = 0, n_jumping = 0;
        for (std::size_t i = 0; i < points.size(); ++i)
        {
          n_active += before[i] != 0 || after[i] != 0;
          n_jumping += std::abs(after[i] - before[i]) > 1e-3 * std::abs(after[i] + before[i]);
        }
        const std::vector<double> last = at(plan.layout.timetable.end());
        const bool spreads = std::count(last.begin(), last.end(), 0.) + 1 < std::ptrdiff_t(last.size());
        if (n_jumping == n_active && (n_active > 1 || !spreads))
          warn(key, *time,
               factor_key.empty() ? "Let a step end there."
                                  : "Put the switch into " + factor_key + " as a table, which is averaged exactly.");
      }

      std::optional<std::string> warning;

    private:
      std::optional<double> first_jump(const std::function<double(double)> &f)
      try
      {
        const Timetable &timetable = plan.layout.timetable;
        for (unsigned int period = 0; period < timetable.n_periods() && searches_left > 0; ++period)
        {
          std::set<unsigned int> step_counts;
          for (const unsigned int subdomain : subdomains)
            if (const TimeGrid grid = timetable.grid(period, subdomain);
                searches_left > 0 && step_counts.insert(grid.n_steps).second)
            {
              --searches_left;
              if (const std::optional<double> time = jump_inside_a_step(f, grid))
                return time;
            }
        }
        return std::nullopt;
      }
      catch (const InputError &)
      {
        return std::nullopt; // the run does not need a value at these very places
      }

      void warn(const std::string &key, const double time, const std::string &advice)
      {
        warning = section + "/" + key + " jumps at t = " + rounded_text(time, 6) +
                  ", inside a step, so too much or too little enters in that step. " + advice;
        searches_left = 0;
      }

      const Plan<dim> &plan;
      std::string section;
      std::set<unsigned int> subdomains;
      typename Field<dim>::Points points;
      unsigned int searches_left = 200;
    };

    template <int dim>
    std::optional<std::string> jump_warning(const Plan<dim> &plan, const Problem<dim> &problem)
    {
      JumpSearch<dim> search(plan);
      const auto centre = [&](const unsigned int cell) { return plan.mesh.geometry(cell).centre(); };
      for (std::size_t m = 0; m < problem.materials.size(); ++m)
      {
        const Material<dim> &material = problem.materials[m];
        const std::vector<unsigned int> &cells = plan.regions().material_cells[m];
        search.enter(
          section_name("Material", material.name), cells.size(), [&](const std::size_t i) { return cells[i]; },
          [&](const std::size_t i) { return centre(cells[i]); });
        search.look_at(material.source, "Source", "Source factor");
        if (material.source.constant() != 0.)
          search.look_at(material.source_factor, "Source factor");
        search.look_at(material.inflow_value, "Inflow value", "");
        search.look_at(material.fixed_concentration.value_or(0.), "Fixed concentration", "");
      }
      for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = problem.boundaries[b];
        const std::vector<CellFace> &faces = plan.regions().boundary_faces[b];
        search.enter(
          section_name("Boundary", boundary.name), faces.size(), [&](const std::size_t i) { return faces[i].cell; },
          [&](const std::size_t i) { return plan.mesh.geometry(faces[i].cell).face_centre(faces[i].face); });
        search.look_at(boundary.value, "Value", "Factor");
        if (boundary.value.constant() != 0.)
          search.look_at(boundary.factor, "Factor");
      }
      const std::vector<Screen> screens = locate_wells(plan.mesh, problem.wells);
      for (std::size_t w = 0; w < screens.size(); ++w)
      {
        const Well<dim> &well = problem.wells[w];
        const std::vector<unsigned int> &cells = screens[w].cells;
        search.enter(
          "Well " + well.name, cells.size(), [&](const std::size_t i) { return cells[i]; },
          [&](const std::size_t i) { return centre(cells[i]); });
        search.look_at(well.value, "Value", "Factor");
        if (well.value.constant() != 0.)
          search.look_at(well.factor, "Factor");
      }
      return search.warning;
    }

    /// A formula is taken at the period's middle, which is seldom what a switch or a steep decline means.
    std::optional<std::string> fault_of_the_middle(const Signal &signal, const double begin, const double end,
                                                   const bool refuses_jumps, const std::string &key)
    {
      const std::string rule = ", but the flow of a whole period is that of its middle. ";
      if (const std::vector<Jump> jumps = find_jumps(signal, begin, end); !jumps.empty())
      {
        const std::string text = key + " jumps at t = " + rounded_text(jumps.front().time, 13) + ", inside a period" +
                                 rule + "Add that time to Time/End.";
        if (refuses_jumps)
          throw InputError("Time/Tolerance", text);
        return text;
      }
      if (middle_from_mean(signal, begin, end) > 0.1)
        return key + " changes much between t = " + rounded_text(begin, 6) + " and " + rounded_text(end, 6) + rule +
               "Add times to Time/End.";
      return std::nullopt;
    }

    template <int dim>
    std::optional<std::string> flow_formula_warning(const Plan<dim> &plan)
    {
      const std::vector<double> &ends = plan.settings.time.ends;
      std::optional<std::string> warning;
      const auto look_at = [&](const Field<dim> &field, const auto &places, const std::string &section, const char *key)
      {
        if (warning || !field.depends_on_time() || !field.jump_times().empty())
          return;
        const Signal signal = signal_of(field, plan.mesh, places, ends.back());
        for (std::size_t period = 0; period < ends.size() && !warning; ++period)
          warning = fault_of_the_middle(signal, period == 0 ? 0 : ends[period - 1], ends[period],
                                        plan.settings.time.tolerance.has_value(), section + "/" + key);
      };
      for (std::size_t m = 0; m < plan.problem.materials.size(); ++m)
      {
        const Material<dim> &material = plan.problem.materials[m];
        const std::string section = section_name("Material", material.name);
        look_at(material.water_source, plan.regions().material_cells[m], section, "Water source");
        for (const Field<dim> &component : material.velocity)
          look_at(component, plan.regions().material_cells[m], section, "Velocity");
      }
      for (std::size_t b = 0; b < plan.problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = plan.problem.boundaries[b];
        const std::string section = section_name("Boundary", boundary.name);
        look_at(boundary.head.value_or(0.), plan.regions().boundary_faces[b], section, "Head");
        look_at(boundary.water_flux.value_or(0.), plan.regions().boundary_faces[b], section, "Water flux");
      }
      const std::vector<Screen> screens = locate_wells(plan.mesh, plan.problem.wells);
      for (std::size_t w = 0; w < screens.size(); ++w)
        look_at(plan.problem.wells[w].rate, screens[w].cells, "Well " + plan.problem.wells[w].name, "Rate");
      return warning;
    }

    template <int dim>
    bool ignores_given_steps(const Plan<dim> &plan)
    {
      for (std::size_t m = 0; m < plan.problem.materials.size(); ++m)
        if (plan.problem.materials[m].steps.empty() && !plan.regions().material_cells[m].empty())
          return false;
      return plan.settings.time.steps != TimeSettings().steps &&
             plan.settings.time.steps != plan.layout.timetable.steps();
    }
  } // namespace

  template <int dim>
  std::vector<std::string> time_warnings(const Plan<dim> &plan)
  {
    std::vector<std::string> warnings;
    if (plan.flow_source().changes_steadily())
      if (const std::optional<std::string> warning = flow_formula_warning(plan))
        warnings.push_back(*warning);
    if (plan.settings.time.tolerance)
      return warnings;
    if (ignores_given_steps(plan))
      warnings.emplace_back("Time/Steps has no effect, because the material of every cell has Steps of its own.");
    for (std::size_t k = 0; k < plan.n_species(); ++k)
      if (const std::optional<std::string> warning = jump_warning(plan, problem_of(plan.problem, k)))
        warn_once(warnings, *warning, k == 0 ? "" : about_species(plan.species_name(k)));
    return warnings;
  }

  template std::vector<std::string> time_warnings(const Plan<2> &);
  template std::vector<std::string> time_warnings(const Plan<3> &);
} // namespace ventcel
