#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/measure/budget.h>
#include <ventcel/output/field_files.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/output/summary.h>
#include <ventcel/output/tables.h>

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
      output.append(file_names::budget, budget_header(budget_names(plan.problem, plan.columns)));
      output.append(file_names::points, points_header(plan.settings.output));
    }

    void write_iteration(const std::size_t window, const unsigned int iteration, const double residual)
    {
      output.append(file_names::convergence,
                    std::to_string(window) + "," + std::to_string(iteration) + "," + csv_line({residual}));
    }

    void write_row(const double time, const std::vector<double> &row)
    {
      output.append(file_names::budget, budget_line(plan.columns, time, row));
      if (plan.columns.n_points > 0)
        output.append(file_names::points, points_line(plan.columns, time, row));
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
                      const Solution &solution)
    {
      output.append(file_names::fields(number), vtu_text(medium, decomposition, solution));
    }

    void publish(const Results &results)
    {
      if (plan.settings.output.fields)
        output.append(file_names::field_list, pvd_text(plan.layout.timetable.output_times()));
      if (plan.settings.study.error_equation)
        output.append(file_names::iterate_errors, iterate_errors_table(results.iterate_errors));
      output.append(file_names::summary, summary_json(results));
      output.publish(file_names::summary);
    }

  private:
    std::vector<std::string> names(const bool writes_steps) const
    {
      const Settings &settings = plan.settings;
      std::vector<std::string> list = {file_names::summary, file_names::convergence, file_names::budget,
                                       file_names::points, file_names::water};
      for (const auto &[wanted, name] :
           {std::pair(writes_steps, file_names::steps), std::pair(!understood_case.empty(), file_names::case_file),
            std::pair(settings.output.fields, file_names::field_list),
            std::pair(settings.study.error_equation, file_names::iterate_errors),
            std::pair(settings.study.convergence_factors, file_names::convergence_factors)})
        if (wanted)
          list.emplace_back(name);
      for (std::size_t k = 0; settings.output.fields && k < plan.layout.timetable.output_times().size(); ++k)
        list.push_back(file_names::fields(k));
      return list;
    }

    const Plan<dim> &plan;
    std::string understood_case;
    OutputFolder output;
  };
} // namespace ventcel
