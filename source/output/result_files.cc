#include <ventcel/measure/budget.h>
#include <ventcel/output/field_files.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/result_files.h>
#include <ventcel/output/summary.h>
#include <ventcel/output/tables.h>
#include <ventcel/output/vtk_file.h>

#include <cmath>

namespace ventcel
{
  template <int dim>
  ResultFiles<dim>::ResultFiles(const Site<dim> &its_site, std::vector<double> output_times, std::string case_text,
                                const bool has_steps_file)
    : site(its_site)
    , times(std::move(output_times))
    , understood_case(std::move(case_text))
    , writes_steps(has_steps_file)
  {
  }

  template <int dim>
  std::vector<std::string> ResultFiles<dim>::names() const
  {
    const Settings &settings = site.settings;
    const bool has_fracture_fields = settings.output.fields && site.mesh.n_fracture_cells > 0;
    std::vector<std::string> list = {file_names::summary, file_names::convergence, file_names::water};
    for (const auto &[wanted, name] :
         {std::pair(writes_steps, file_names::steps), std::pair(!understood_case.empty(), file_names::case_file),
          std::pair(settings.output.fields, file_names::field_list),
          std::pair(settings.output.fields, file_names::interface_list),
          std::pair(has_fracture_fields, file_names::fracture_list),
          std::pair(settings.study.error_equation, file_names::iterate_errors),
          std::pair(settings.study.convergence_factors, file_names::convergence_factors)})
      if (wanted)
        list.emplace_back(name);

    for (std::size_t k = 0; settings.output.fields && k < times.size(); ++k)
      list.insert(list.end(), {file_names::fields(k), file_names::interfaces(k)});
    for (std::size_t k = 0; has_fracture_fields && k < times.size(); ++k)
      list.push_back(file_names::fractures(k));
    for (std::size_t k = 0; k < site.n_species(); ++k)
      list.insert(list.end(), {table(file_names::budget, k), table(file_names::points, k)});
    for (std::size_t k = 0; k < site.n_species() && !cell_file.empty(); ++k)
      list.push_back(table(cell_file.c_str(), k));
    return list;
  }

  template <int dim>
  std::string ResultFiles<dim>::table(const char *kind, const std::size_t species) const
  {
    return file_names::of_species(kind, species, site.species_name(species));
  }

  template <int dim>
  std::optional<Checkpoint> ResultFiles<dim>::load_checkpoint(const CaseIdentity &identity) const
  {
    const std::filesystem::path file = OutputFolder::checkpoint_file(site.settings.output.directory);
    std::optional<std::string> bytes = site.communicator.is_root() ? stored_bytes(file) : std::nullopt;
    if (site.communicator.maximum(bytes.has_value()) == 0)
      return std::nullopt;

    site.communicator.broadcast(bytes ? *bytes : bytes.emplace());
    Checkpoint checkpoint = Checkpoint::decode(*bytes, file.string());
    require_same_case(checkpoint.identity, identity, file.string());
    return checkpoint;
  }

  template <int dim>
  bool ResultFiles<dim>::begin(const Checkpoint &first)
  {
    start = Clock::now();
    last_cost = total_cost = {};
    if (!site.communicator.is_root())
      return false;

    const std::filesystem::path &directory = site.settings.output.directory;
    if (!folder)
      folder.emplace(directory, names());
    const bool drops_another = !resumed && !has_own_files && exists(OutputFolder::checkpoint_file(directory));

    if (resumed)
      folder->resume(*std::exchange(resumed, std::nullopt));
    else
    {
      folder->start(first.encode());
      if (!understood_case.empty())
        folder->append(file_names::case_file, understood_case);
      folder->append(file_names::convergence, "window,iteration,residual\n");
      for (std::size_t k = 0; k < site.n_species(); ++k)
      {
        folder->append(table(file_names::budget, k), budget_header(budget_names(site.problem, site.columns)));
        folder->append(table(file_names::points, k), points_header(site.settings.output));
      }
    }
    has_own_files = true;
    return drops_another;
  }

  template <int dim>
  void ResultFiles<dim>::write_iteration(const std::size_t window, const unsigned int iteration, const double residual)
  {
    if (folder)
      folder->append(file_names::convergence,
                     std::to_string(window) + "," + std::to_string(iteration) + "," + csv_line({residual}));
  }

  template <int dim>
  void ResultFiles<dim>::write_row(const std::size_t species, const double time, const std::vector<double> &row)
  {
    if (folder)
      folder->append(table(file_names::budget, species), budget_line(site.columns, time, row));
    if (folder && site.columns.n_points > 0)
      folder->append(table(file_names::points, species), points_line(site.columns, time, row));
  }

  template <int dim>
  void ResultFiles<dim>::write_water(const Timetable &timetable, const unsigned int period,
                                     const std::vector<NamedValue> &budget)
  {
    if (!folder)
      return;

    // A run from a checkpoint of format 1 has no such file, and had one flow in all periods.
    const bool is_new = !folder->has(file_names::water);
    if (is_new)
      folder->append(file_names::water, water_header(budget));
    for (unsigned int p = is_new ? 0 : period; p <= period; ++p)
    {
      const auto [begin, end] = timetable.span(p);
      folder->append(file_names::water, water_line(p, begin, end, budget));
    }
  }

  template <int dim>
  void ResultFiles<dim>::write_coupling(const unsigned int period, const Coupling &coupling)
  {
    if (folder && site.settings.study.convergence_factors)
      folder->append(file_names::convergence_factors, convergence_factors_lines(period, coupling));
  }

  template <int dim>
  void ResultFiles<dim>::write_fields(const double time, const Medium<dim> &medium, const Decomposition &decomposition,
                                      const std::vector<Solution> &solutions,
                                      const std::vector<InterfaceConditions> &conditions)
  {
    if (!folder)
      return;

    const std::size_t number = std::lower_bound(times.begin(), times.end(), time) - times.begin();
    if (!cell_file.empty())
      write_cell_files(number, medium, solutions);
    if (!site.settings.output.fields)
      return;

    folder->append(file_names::fields(number), vtu_text(medium, decomposition, solutions, site.problem.species));
    if (site.mesh.n_fracture_cells > 0)
      folder->append(file_names::fractures(number),
                     fractures_text(medium, decomposition, solutions, site.problem.species));
    if (!decomposition.interfaces.empty())
      folder->append(file_names::interfaces(number),
                     vtp_text(site.mesh, interface_solutions(site.mesh, decomposition, solutions.front(), conditions)));
  }

  template <int dim>
  void ResultFiles<dim>::write_cell_files(const std::size_t number, const Medium<dim> &medium,
                                          const std::vector<Solution> &solutions)
  {
    for (std::size_t k = 0; k < solutions.size(); ++k)
    {
      std::vector<double> values = solutions[k].concentration;
      for (unsigned int cell = 0; cell < values.size(); ++cell)
        if (medium.is_dry(cell))
          values[cell] = NAN;
      folder->append(table(cell_file.c_str(), k), site.flow_source().result_records(times, number, values));
    }
  }

  template <int dim>
  bool ResultFiles<dim>::is_time_to_save()
  {
    saving_since = Clock::now();
    return site.communicator.maximum(folder && 20 * (total_cost + last_cost) <= saving_since - start) > 0;
  }

  template <int dim>
  void ResultFiles<dim>::save(Checkpoint checkpoint)
  {
    if (folder)
    {
      checkpoint.files = folder->flush();
      folder->save_checkpoint(checkpoint.encode());
    }
    total_cost += last_cost = Clock::now() - saving_since;
  }

  /// A time has no interfaces on one domain, or if a release that wrote none began the run.
  template <int dim>
  void ResultFiles<dim>::write_list(const std::string &list_name, std::string (&name_of)(std::size_t))
  {
    std::vector<std::pair<double, std::string>> written;
    for (std::size_t k = 0; k < times.size(); ++k)
      if (folder->has(name_of(k)))
        written.emplace_back(times[k], name_of(k));
    if (!written.empty())
      folder->append(list_name, pvd_text(written));
  }

  template <int dim>
  void ResultFiles<dim>::publish(const Results &results, const std::string &steps_text)
  {
    if (!folder)
      return;

    if (writes_steps)
      folder->append(file_names::steps, steps_text);
    write_list(file_names::field_list, file_names::fields);
    write_list(file_names::interface_list, file_names::interfaces);
    write_list(file_names::fracture_list, file_names::fractures);
    if (site.settings.study.error_equation)
      folder->append(file_names::iterate_errors, iterate_errors_table(results.iterate_errors));
    folder->append(file_names::summary, summary_json(results));
    folder->publish(file_names::summary);
    has_own_files = false;
  }

  template <int dim>
  void ResultFiles<dim>::discard()
  {
    if (has_own_files)
      folder->discard();
  }

  template class ResultFiles<2>;
  template class ResultFiles<3>;
} // namespace ventcel
