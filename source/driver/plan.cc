#include <ventcel/base/warning_list.h>
#include <ventcel/driver/dry_sources.h>
#include <ventcel/driver/flow_periods.h>
#include <ventcel/driver/layout_costs.h>
#include <ventcel/driver/plan.h>
#include <ventcel/driver/stated_boundaries.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/partition.h>
#include <ventcel/flow/shared_flow.h>
#include <ventcel/measure/budget.h>
#include <ventcel/measure/points.h>
#include <ventcel/model/validate.h>
#include <ventcel/modflow/model.h>

namespace ventcel
{
  namespace
  {
    /// What can hardly be meant becomes a warning. A case file has been refused for it already.
    template <int dim>
    Settings checked(Settings settings, const Problem<dim> &problem, const unsigned int n_cells,
                     std::vector<std::string> &warnings)
    {
      validate(problem, settings, [&](const InputError &doubt) { warnings.emplace_back(doubt.what()); });
      settings.discretization = resolved(settings.discretization, dim, n_cells);
      if (settings.study.error_equation)
        settings.single_domain_steps.clear();
      if (settings.decomposition.partition == Partition::graph && settings.decomposition.n_parts == 1)
        settings.decomposition.partition = Partition::single;
      if (settings.time.tolerance)
      {
        // The iteration's own error must not show in the comparison of two passes.
        settings.schwarz.tolerance = std::min(settings.schwarz.tolerance, *settings.time.tolerance / 100);
        settings.time.steps = {{std::max(settings.time.windows, 1U)}};
      }
      return settings;
    }

    template <int dim>
    Problem<dim> without_data(Problem<dim> problem)
    {
      for (Material<dim> &material : problem.materials)
      {
        material.initial_value = material.source = material.inflow_value = 0;
        material.mass_rate.reset();
        if (material.fixed_concentration)
          material.fixed_concentration = 0.;
      }
      for (Well<dim> &well : problem.wells)
        well.value = 0;
      for (Boundary<dim> &boundary : problem.boundaries)
        boundary.value = 0;
      for (Package<dim> &package : problem.packages)
        package.value = 0.;
      problem.exact_concentration.reset();
      problem.exact_flux.reset();
      return problem;
    }

    template <int dim>
    Problem<dim> as_solved(Problem<dim> problem, const Settings &settings)
    {
      for (Material<dim> &material : problem.materials)
        if (settings.time.tolerance)
          material.steps.clear();
      for (Species<dim> &species : problem.species)
        species.problem = as_solved(std::move(species.problem), settings);
      return settings.study.error_equation ? without_data(std::move(problem)) : problem;
    }

    template <int dim>
    Regions checked_regions(const Mesh<dim> &mesh, const Problem<dim> &problem)
    {
      Regions regions(mesh, problem);
      require_stated_boundaries(mesh, problem, regions);
      return regions;
    }

    std::unique_ptr<FlowSource> fitting(std::unique_ptr<FlowSource> source, Settings &settings)
    {
      if (settings.time.tolerance)
      {
        settings.time.ends = source->fitting_ends(settings.time.ends);
        check_times(settings);
      }
      source->check_periods(settings.time.ends);
      return source;
    }

    /// Null unless the flow is to be skipped. Its data are checked all the same.
    std::shared_ptr<const Flow> stand_in(const FlowSource &source, const Purpose purpose, const double first_end,
                                         const std::size_t n_flows)
    {
      if (purpose == Purpose::run || source.is_quick())
        return nullptr;
      source.check(0, first_end);
      Flow still;
      still.flows.resize(n_flows);
      return std::make_shared<const Flow>(std::move(still));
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

    /// A MODFLOW model's points are meant in its own layers.
    OutputSettings with_points_in_mesh(OutputSettings output, const modflow::Model *model)
    {
      const auto move = [&](std::vector<double> &point)
      {
        if (model != nullptr && point.size() == 3)
          point[2] = model->locator().in_mesh({point[0], point[1], point[2]})[2];
      };
      std::for_each(output.points.begin(), output.points.end(), move);
      for (Observation &observation : output.observations)
        move(observation.point);
      return output;
    }
  } // namespace

  template <int dim>
  Plan<dim>::Plan(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
                  Communicator ranks, const Purpose purpose)
    : settings(checked(std::move(method), equation, triangulation.n_active_cells(), warnings))
    , problem(as_solved(std::move(equation), settings))
    , chain(descents(problem))
    , communicator(std::move(ranks))
    , mesh(triangulation)
    , parts(checked_regions(mesh, problem))
    , water(prepare_data())
    , still_water(stand_in(*water, purpose, settings.time.ends.front(), mesh.index({mesh.n_cells(), 0})))
    , latest_media(n_species())
    , probe_lists(n_species(), locate_points(mesh, with_points_in_mesh(settings.output, problem.flow_model.get())))
    , columns(make_columns(mesh, problem, parts, settings.output))
    , layout(choose_layout())
  {
    check_element(mesh, settings.discretization);
    require_shared_flow(mesh, problem, parts, settings.time.ends);
    add_warnings();
    limit_probes();
  }

  template <int dim>
  Layout Plan<dim>::choose_layout()
  {
    Decomposition given(mesh, assign_cells(*medium({0, settings.time.ends.front()}), settings));
    Timetable timetable(settings, given_steps(given, problem, regions(), settings));

    // A pass of a search has about this many steps in a period.
    const unsigned int usual_steps = settings.time.tolerance ? std::max(32 / timetable.steps()[0][0], 1U) : 1;
    std::vector<std::vector<unsigned int>> counts;
    bool are_equal = true;
    for (const std::vector<unsigned int> &steps : timetable.steps())
    {
      counts.push_back({usual_steps * steps.front()});
      are_equal = are_equal && std::equal(steps.begin() + 1, steps.end(), steps.begin());
    }
    if (are_equal && may_choose_layout(settings, communicator))
      equal_layout = cheapest_equal_layout(*this, given, timetable.with_steps(std::move(counts)));
    if (!equal_layout)
      return layout_for(std::move(given), std::move(timetable));

    if (settings.time.tolerance && given.size() > 1)
      if (std::optional<Layout> local = layout_if_it_fits(std::move(given), std::move(timetable)))
        return std::move(*local);
    keeps_subdomains = false;
    return *equal_layout;
  }

  template <int dim>
  std::unique_ptr<FlowSource> Plan<dim>::prepare_data()
  {
    std::vector<Problem<dim> *> problems = {&problem};
    for (Species<dim> &species : problem.species)
      problems.push_back(&species.problem);
    for (Problem<dim> *one : problems)
      prepare_sampling(mesh, *one, parts, settings.time.sampling);

    if (settings.time.sampling == Sampling::mean)
    {
      fit_periods_to_flow(mesh, list_data(mesh, problem, parts), settings.time);
      for (Problem<dim> *one : problems)
        take_period_means(list_data(mesh, *one, parts), settings.time.ends);
    }
    return fitting(make_flow_source(mesh, problem, parts, settings, communicator), settings);
  }

  template <int dim>
  void Plan<dim>::add_warnings()
  {
    for (std::size_t k = 0; k < n_species(); ++k)
      for (const std::string &warning : medium_warnings(*medium(layout.timetable.span(0), k)))
        warn_once(warnings, warning, k == 0 ? "" : about_species(species_name(k)));
    if (!settings.time.tolerance && ignores_given_steps(*this))
      warnings.emplace_back("Time/Steps has no effect, because the material of every cell has Steps of its own.");
  }

  template <int dim>
  void Plan<dim>::limit_probes()
  {
    const Discretization &scheme = settings.discretization;
    const bool keeps_bounds = scheme.advection != Advection::centered || scheme.lumping;
    for (std::size_t k = 0; k < n_species(); ++k)
      for (Probe &probe : probe_lists[k])
        if (problem_of(problem, k).materials[parts.material_of_cell[probe.cell]].fixed_concentration)
          probe.limit = [](double, const double held) { return held; };
        else if (keeps_bounds)
          probe.limit = [range = range_of_data(k)](const double value, const double c)
          { return range.limit(value, c); };
  }

  template <int dim>
  const DataRange &Plan<dim>::range_of_data(const std::size_t species) const
  {
    const auto [entry, is_new] = data_ranges.try_emplace(species);
    if (is_new)
      entry->second = data_range(mesh, problem_of(problem, species), parts, settings.time.ends.back(),
                                 water->may_change() ? nullptr : latest_media[species]->flow.get());
    if (chain[species].parent != invalid_index)
      entry->second.high = HUGE_VAL; // ingrowth is a source
    return entry->second;
  }

  template <int dim>
  std::shared_ptr<const Medium<dim>> Plan<dim>::medium(const std::pair<double, double> &period,
                                                       const std::size_t species) const
  {
    const std::shared_ptr<const Flow> flow = still_water ? still_water : water->flow(period.first, period.second);
    const auto make = [&]
    {
      auto made =
        std::make_shared<const Medium<dim>>(mesh, problem_of(problem, species), parts, settings.discretization, flow);
      if (problem.refuses_dry_sources && !flow->fillings.empty())
        require_wet_sources(*made, period.first,
                            water->may_change()
                              ? std::max(period.second, std::min(flow->filling_time, settings.time.ends.back()))
                              : settings.time.ends.back());
      return made;
    };
    std::shared_ptr<const Medium<dim>> &latest = latest_media[species];
    if (!latest || latest->flow != flow)
      latest = for_species(species_name(species), make);
    return latest;
  }

  template <int dim>
  Layout Plan<dim>::layout_for(std::vector<unsigned int> subdomain_of_cell) const
  {
    Decomposition decomposition(mesh, std::move(subdomain_of_cell));
    Timetable timetable(settings, given_steps(decomposition, problem, regions(), settings));
    return layout_for(std::move(decomposition), std::move(timetable));
  }

  template <int dim>
  Layout Plan<dim>::layout_for(Decomposition decomposition, Timetable timetable,
                               const std::optional<unsigned int> degree) const
  {
    if (settings.discretization.element != ElementKind::mimetic && !columns.fixed_materials.empty())
      decomposition.detach([&](const unsigned int cell)
                           { return problem.materials[parts.material_of_cell[cell]].fixed_concentration.has_value(); });

    Settings own = settings;
    own.discretization.degree = degree ? degree : own.discretization.degree;
    return {mesh, std::move(decomposition), std::move(timetable), own, columns, *water, communicator};
  }

  template <int dim>
  std::optional<Layout> Plan<dim>::layout_if_it_fits(Decomposition decomposition, Timetable timetable,
                                                     const std::optional<unsigned int> degree) const
  {
    std::optional<Layout> made;
    try
    {
      made = layout_for(std::move(decomposition), std::move(timetable), degree);
    }
    catch (const InputError &)
    {
      // Only the memory can be at fault, and the caller has another way.
    }
    return communicator.maximum(!made) > 0 ? std::nullopt : std::move(made);
  }

  template class Plan<2>;
  template class Plan<3>;
} // namespace ventcel
