#include <ventcel/driver/plan.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/partition.h>
#include <ventcel/fem/probes.h>
#include <ventcel/model/validate.h>

namespace ventcel
{
  namespace
  {
    /// What can hardly be meant becomes a warning. A case file has been refused for it already.
    template <int dim>
    Settings checked(Settings settings, const Problem<dim> &problem, std::vector<std::string> &warnings)
    {
      validate(problem, settings, [&](const InputError &doubt) { warnings.emplace_back(doubt.what()); });
      if (settings.study.error_equation)
        settings.single_domain_steps.clear();
      if (settings.decomposition.partition == Partition::graph && settings.decomposition.n_parts == 1)
        settings.decomposition.partition = Partition::single;
      return settings;
    }

    template <int dim>
    Problem<dim> without_data(Problem<dim> problem)
    {
      for (Material<dim> &material : problem.materials)
        material.initial_value = material.source = 0;
      for (Boundary<dim> &boundary : problem.boundaries)
        boundary.value = 0;
      problem.exact_concentration.reset();
      problem.exact_flux.reset();
      return problem;
    }

  } // namespace

  template <int dim>
  Plan<dim>::Plan(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
                  Communicator ranks)
    : settings(checked(std::move(method), equation, warnings))
    , problem(settings.study.error_equation ? without_data(std::move(equation)) : std::move(equation))
    , communicator(std::move(ranks))
    , mesh(triangulation)
    , columns{unsigned(problem.materials.size()), unsigned(problem.boundaries.size()),
              unsigned(settings.output.points.size())}
    , steady_medium(std::make_shared<const Medium<dim>>(mesh, problem, settings.discretization, communicator))
    , layout(layout_for(assign_cells(*steady_medium, settings)))
    , probes(locate_points(mesh, settings.output.points))
  {
    for (std::string &warning : medium_warnings(*steady_medium))
      warnings.push_back(std::move(warning));
  }

  template <int dim>
  std::shared_ptr<const Medium<dim>> Plan<dim>::medium(const std::pair<double, double> &) const
  {
    return steady_medium;
  }

  template <int dim>
  Layout Plan<dim>::layout_for(std::vector<unsigned int> subdomain_of_cell) const
  {
    Decomposition decomposition(mesh, std::move(subdomain_of_cell));
    Timetable timetable(settings, given_steps(decomposition, problem, regions(), settings));
    return layout_for(std::move(decomposition), std::move(timetable));
  }

  template class Plan<2>;
  template class Plan<3>;
} // namespace ventcel
