#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/measure/budget.h>
#include <ventcel/output/field_files.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/output/summary.h>
#include <ventcel/output/tables.h>
#include <ventcel/output/vtk_file.h>

namespace ventcel
{
  /// Which files a run writes, and what goes into each.
  template <int dim>
  class ResultFiles
  {
  public:
    /// The plan must outlive this object. An empty `case_text` writes no case file.
    ResultFiles(const Plan<dim> &run_plan, std::string case_text, const bool writes_steps)
      : plan(run_plan)
      , understood_case(std::move(case_text))
      , output(plan.settings.output.directory, names(writes_steps))
    {
    }

    OutputFolder &folder() { return output; }

    void write_headers()
    {
      if (!understood_case.empty())
        output.append(file_names::case_file, understood_case);
      output.append(file_names::convergence, "window,iteration,residual\n");
      for (std::size_t k = 0; k < plan.n_species(); ++k)
      {
        output.append(table(file_names::budget, k), budget_header(budget_names(plan.problem, plan.columns)));
        output.append(table(file_names::points, k), points_header(plan.settings.output));
      }
    }

    void write_iteration(const std::size_t window, const unsigned int iteration, const double residual)
    {
      output.append(file_names::convergence,
                    std::to_string(window) + "," + std::to_string(iteration) + "," + csv_line({residual}));
    }

    void write_row(const std::size_t species, const double time, const std::vector<double> &row)
    {
      output.append(table(file_names::budget, species), budget_line(plan.columns, time, row));
      if (plan.columns.n_points > 0)
        output.append(table(file_names::points, species), points_line(plan.columns, time, row));
    }

    /// Starts the file if need be. A run from a checkpoint of format 1 has none, and had one flow in all periods.
    void write_water(const Timetable &timetable, const unsigned int period, const std::vector<NamedValue> &budget)
    {
      const bool is_new = !output.has(file_names::water);
      if (is_new)
        output.append(file_names::water, water_header(budget));
      for (unsigned int p = is_new ? 0 : period; p <= period; ++p)
      {
        const auto [begin, end] = timetable.span(p);
        output.append(file_names::water, water_line(p, begin, end, budget));
      }
    }

    void write_coupling(const unsigned int period, const Coupling &coupling)
    {
      if (plan.settings.study.convergence_factors)
        output.append(file_names::convergence_factors, convergence_factors_lines(period, coupling));
    }

    void write_fields(const std::size_t number, const Medium<dim> &medium, const Decomposition &decomposition,
                      const std::vector<Solution> &solutions, const std::vector<InterfaceSolution> &interfaces)
    {
      output.append(file_names::fields(number), vtu_text(medium, decomposition, solutions, plan.problem.species));
      if (!interfaces.empty())
        output.append(file_names::interfaces(number), vtp_text(medium.mesh, interfaces));
    }

    void publish(const Results &results)
    {
      write_list(file_names::field_list, file_names::fields);
      write_list(file_names::interface_list, file_names::interfaces);
      if (plan.settings.study.error_equation)
        output.append(file_names::iterate_errors, iterate_errors_table(results.iterate_errors));
      output.append(file_names::summary, summary_json(results));
      output.publish(file_names::summary);
    }

  private:
    std::string table(const char *kind, const std::size_t species) const
    {
      return file_names::of_species(kind, species, plan.species_name(species));
    }

    /// A time has no interfaces on one domain, or if a release that wrote none began the run.
    void write_list(const std::string &list_name, std::string (&name_of)(std::size_t))
    {
      const std::vector<double> &times = plan.layout.timetable.output_times();
      std::vector<std::pair<double, std::string>> written;
      for (std::size_t k = 0; k < times.size(); ++k)
        if (output.has(name_of(k)))
          written.emplace_back(times[k], name_of(k));
      if (!written.empty())
        output.append(list_name, pvd_text(written));
    }

    std::vector<std::string> names(const bool writes_steps) const
    {
      const Settings &settings = plan.settings;
      std::vector<std::string> list = {file_names::summary, file_names::convergence, file_names::budget,
                                       file_names::points, file_names::water};
      for (const auto &[wanted, name] :
           {std::pair(writes_steps, file_names::steps), std::pair(!understood_case.empty(), file_names::case_file),
            std::pair(settings.output.fields, file_names::field_list),
            std::pair(settings.output.fields, file_names::interface_list),
            std::pair(settings.study.error_equation, file_names::iterate_errors),
            std::pair(settings.study.convergence_factors, file_names::convergence_factors)})
        if (wanted)
          list.emplace_back(name);
      for (std::size_t k = 0; settings.output.fields && k < plan.layout.timetable.output_times().size(); ++k)
        list.insert(list.end(), {file_names::fields(k), file_names::interfaces(k)});
      for (std::size_t k = 1; k < plan.n_species(); ++k)
        list.insert(list.end(), {table(file_names::budget, k), table(file_names::points, k)});
      return list;
    }

    const Plan<dim> &plan;
    std::string understood_case;
    OutputFolder output;
  };
} // namespace ventcel
