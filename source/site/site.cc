#include <ventcel/fem/problem_mesh.h>
#include <ventcel/fem/space.h>
#include <ventcel/flow/shared_flow.h>
#include <ventcel/measure/budget.h>
#include <ventcel/measure/points.h>
#include <ventcel/model/reaction_keys.h>
#include <ventcel/model/timetable.h>
#include <ventcel/model/validate.h>
#include <ventcel/site/fixed_periods.h>
#include <ventcel/site/flow_periods.h>
#include <ventcel/site/site.h>
#include <ventcel/site/stated_boundaries.h>

namespace ventcel
{
  namespace
  {
    /// What can hardly be meant becomes a warning. A case file has been refused for it already.
    template <int dim>
    Settings checked(Settings settings, const Problem<dim> &problem, Warnings &warnings)
    {
      validate(problem, settings, [&](const InputError &doubt) { warnings.add(doubt.what()); });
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

    /// Gives the problem and each species the data that the run takes. A tolerance may add periods for them.
    template <int dim>
    void prepare_data(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions, Settings &settings)
    {
      std::vector<Problem<dim> *> problems = {&problem};
      const std::vector<unsigned int> solubilities = solubility_numbers(problem);
      for (std::size_t k = 0; k < problem.species.size(); ++k)
      {
        Problem<dim> &own = *problems.emplace_back(&problem.species[k].problem);
        own.solubilities.clear();
        if (solubilities[k] != invalid_index)
          own.solubilities.push_back(problem.solubilities[solubilities[k]]);
      }

      for (Problem<dim> *one : problems)
      {
        for (Material<dim> &material : one->materials)
          if (settings.time.tolerance)
            material.steps.clear();
        if (settings.study.error_equation)
          drop_solute_data(mesh, *one, regions);
        prepare_sampling(mesh, *one, regions, settings.time.sampling);
        fit_periods_to_fixed_zones(*one, settings.time);
      }

      // The flow is the outer problem's, and the coefficients are those of the species.
      const bool takes_means = settings.time.sampling == Sampling::mean;
      std::vector<Datum<dim>> steady_data;
      for (Problem<dim> *one : problems)
        for (const Datum<dim> &datum : list_data(mesh, *one, regions))
          if (datum.is_coefficient() ? one->species.empty() : one == &problem && takes_means)
            steady_data.push_back(datum);
      fit_periods_to_flow(mesh, steady_data, settings.time);
      for (Problem<dim> *one : takes_means ? problems : std::vector<Problem<dim> *>())
        take_period_means(list_data(mesh, *one, regions), settings.time.ends);
    }
  } // namespace

  template <int dim>
  Site<dim>::Site(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
                  Communicator ranks, const Site *earlier)
    : settings(checked(std::move(method), equation, warnings))
    , problem(std::move(equation))
    , chain(descents(problem))
    , communicator(std::move(ranks))
    , mesh(earlier != nullptr ? earlier->mesh : make_mesh(triangulation, problem))
    , regions(mesh, problem)
  {
    settings.discretization = resolved(settings.discretization, dim, mesh.n_cells());
    check_element(mesh, settings.discretization);
    require_stated_boundaries(mesh, problem, regions);
    prepare_data(mesh, problem, regions, settings);

    // A flow in t has the means of its own site's periods.
    if (earlier != nullptr && (!earlier->water->may_change() ||
                               earlier->water->fitting_ends(settings.time.ends) == earlier->settings.time.ends))
      water = earlier->water;
    else
      water = make_flow_source(mesh, problem, regions, settings, communicator);
    if (settings.time.tolerance)
    {
      settings.time.ends = water->fitting_ends(settings.time.ends);
      check_times(settings);
    }
    water->check_periods(settings.time.ends);
    require_shared_flow(mesh, problem, regions, settings.time.ends);

    columns = make_columns(mesh, problem, regions, settings.output);
    probes = locate_points(mesh, water->with_points_in_mesh(settings.output));
  }

  template class Site<2>;
  template class Site<3>;
} // namespace ventcel
