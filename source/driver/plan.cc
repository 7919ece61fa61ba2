#include <ventcel/base/parallel.h>

#include <ventcel/driver/plan.h>
#include <ventcel/fem/assembly.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/interface_mesh.h>
#include <ventcel/fem/probes.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/model/transmissions.h>

namespace ventcel
{
  namespace
  {
    Settings checked(Settings settings)
    {
      check_times(settings);
      check_schwarz_settings(settings.schwarz);
      if (settings.study.error_equation)
      {
        if (settings.time.ends.size() > 1 || settings.time.windows > 1)
          throw InputError("Study/Error equation", "needs one period and one window");
        if (settings.schwarz.initial_guess != InitialGuess::random)
          throw InputError("Study/Error equation", "needs Schwarz/Initial guess = random; a zero guess has no error");
        if (settings.schwarz.custom_iteration)
          throw InputError("Study/Error equation", "cannot follow the iterates of a custom iteration");
        settings.single_domain_steps.clear();
      }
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

    SubdomainGraph make_graph(const Decomposition &decomposition, const unsigned int n_ranks)
    {
      std::vector<std::vector<unsigned int>> neighbours(decomposition.size());
      for (const Interface &interface : decomposition.interfaces)
        for (unsigned int side = 0; side < 2; ++side)
          neighbours[interface.subdomains[side]].push_back(interface.subdomains[1 - side]);

      std::vector<double> work(decomposition.size());
      for (const std::vector<unsigned int> &steps : decomposition.steps)
        for (unsigned int s = 0; s < decomposition.size(); ++s)
          work[s] += double(decomposition.cells[s].size()) * steps[s];
      return {std::move(neighbours), work, n_ranks};
    }

    bool any_negative(const std::vector<double> &values)
    {
      return std::any_of(values.begin(), values.end(), [](const double value) { return value < 0; });
    }

    /// Evaluates the factor on many of the steps, and a changing field on a few.
    bool goes_negative(const Load &load, const TimeGrid &grid)
    {
      bool negative = any_negative(load.values);
      for (unsigned int step = 0; step < grid.n_steps; step += 1 + grid.n_steps / 1000)
        negative |= load.factor_on_step(grid, step) < 0;
      std::vector<double> values;
      const std::uint64_t intervals = 1 + grid.n_steps / 50;
      for (std::uint64_t i = 0; i <= intervals && load.evaluate; i += 1 + intervals / 20)
        if (const unsigned int step = (intervals - i) * (grid.n_steps - 1) / intervals;
            load.factor_on_step(grid, step) != 0)
        {
          load.evaluate(grid.time(step + 1), values);
          negative |= any_negative(values);
        }
      return negative;
    }
  } // namespace

  template <int dim>
  Plan<dim>::Plan(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
                  Communicator ranks)
    : settings(checked(std::move(method)))
    , problem(settings.study.error_equation ? without_data(std::move(equation)) : std::move(equation))
    , communicator(std::move(ranks))
    , mesh(triangulation)
    , medium(mesh, problem, settings.discretization, communicator)
    , decomposition(mesh, problem, medium.regions, settings)
    , timetable(settings, decomposition.steps)
    , graph(make_graph(decomposition, communicator.size()))
    , columns{unsigned(problem.materials.size()), unsigned(problem.boundaries.size()),
              unsigned(settings.output.points.size())}
    , warnings(medium_warnings(medium))
  {
    shapes.resize(decomposition.size());
    for_each_task(shapes.size(), [&](const std::size_t s) { shapes[s] = mesh.shape(decomposition.cells[s]); });
    memory = memory_estimate::check_run(dim, decomposition, shapes, graph, settings, columns, communicator);

    assemble_subdomains();
    assemble_interfaces();
    set_initial_states();
    sample_data();
  }

  template <int dim>
  Plan<dim> Plan<dim>::single_domain() const
  {
    Problem<dim> same = problem;
    for (Material<dim> &material : same.materials)
      material.steps.clear();
    same.exact_concentration.reset();
    same.exact_flux.reset();

    Settings single;
    single.decomposition.partition = Partition::single;
    single.time = {settings.time.ends, {}, 1};
    for (const unsigned int steps : settings.single_domain_steps)
      single.time.steps.push_back({steps});
    single.discretization = settings.discretization;
    single.solver = settings.solver;
    return {mesh.triangulation, same, single, communicator};
  }

  template <int dim>
  void Plan<dim>::assemble_subdomains()
  {
    const std::vector<Probe> probes = locate_points(mesh, settings.output.points);
    std::vector<unsigned int> numbers;
    for (unsigned int s = 0; s < decomposition.size(); ++s)
      if (graph.owners[s] == communicator.rank())
        numbers.push_back(s);

    subdomains.resize(numbers.size());
    for_each_task(numbers.size(),
                  [&](const std::size_t i)
                  {
                    subdomains[i] = assemble_subdomain(medium, decomposition, numbers[i]);
                    for (const Probe &probe : probes)
                      if (decomposition.subdomain_of_cell[probe.cell] == numbers[i])
                        subdomains[i].probes.push_back({probe.point, decomposition.local_cell[probe.cell], probe.form});
                  });
  }

  template <int dim>
  void Plan<dim>::assemble_interfaces()
  {
    const auto fixed = fixed_ridges(medium);
    std::vector<InterfaceModel> described(decomposition.interfaces.size());
    std::vector<std::vector<InterfaceFace>> faces(described.size());
    std::vector<std::shared_ptr<const std::array<HybridCells, 2>>> sides(described.size());
    for_each_task(described.size(),
                  [&](const std::size_t i)
                  {
                    const auto [first, second] = decomposition.interfaces[i].subdomains;
                    const InterfaceMesh<dim> surface(medium, decomposition.interfaces[i], fixed);
                    faces[i] = surface.faces();
                    described[i] = surface.model(faces[i]);
                    if (graph.owners[first] == communicator.rank() || graph.owners[second] == communicator.rank())
                      sides[i] = std::make_shared<const std::array<HybridCells, 2>>(surface.assemble());
                  });

    for (Subdomain &subdomain : subdomains)
      for (const unsigned int i : decomposition.interfaces_of[subdomain.number])
      {
        const Interface &interface = decomposition.interfaces[i];
        const unsigned int own = interface.subdomains[0] == subdomain.number ? 0 : 1;
        subdomain.links.push_back(
          {interface.subdomains[1 - own], i, {}, {sides[i], &(*sides[i])[own]}, {sides[i], &(*sides[i])[1 - own]}});
        for (const CellFace &face : interface.faces[own])
          subdomain.links.back().faces.push_back(decomposition.local(face));
      }

    for (unsigned int period = 0; period < timetable.n_periods(); ++period)
    {
      const Window window = timetable.first_window(period);
      for (InterfaceModel &model : described)
      {
        const auto [fewer, more] = std::minmax(window.steps[model.subdomains[0]], window.steps[model.subdomains[1]]);
        model.window = window.end - window.begin;
        model.step = model.window / more;
        model.larger_step = model.window / fewer;
      }
      interfaces.push_back(couplings.emplace_back(described, faces, settings, communicator).results);
    }
  }

  template <int dim>
  void Plan<dim>::set_initial_states()
  {
    initial_states.resize(subdomains.size());
    for_each_task(subdomains.size(),
                  [&](const std::size_t i)
                  {
                    const bool output_in_first_step =
                      timetable.grid(0, subdomains[i].number).position(timetable.output_times().front()) < 1;
                    initial_states[i].unknowns =
                      initial_unknowns(medium, decomposition, subdomains[i], output_in_first_step);
                  });
  }

  /// Finds most faults in the formulas of time before the run does.
  template <int dim>
  void Plan<dim>::sample_data()
  {
    for (std::size_t s = 0; s < subdomains.size(); ++s)
    {
      has_negative_data |= any_negative(initial_states[s].unknowns);
      for (const std::vector<Load> *loads : {&subdomains[s].sources, &subdomains[s].boundary_values})
        for (const Load &load : *loads)
          for (unsigned int period = 0; period < timetable.n_periods(); ++period)
            has_negative_data |= goes_negative(load, timetable.grid(period, subdomains[s].number));
    }
    has_negative_data = communicator.maximum(has_negative_data) > 0;

    std::vector<dealii::Point<dim>> centres;
    for (unsigned int cell = 0; cell < mesh.n_cells(); cell += 1 + mesh.n_cells() / 1000)
      centres.push_back(mesh.geometry(cell).centre());
    if (problem.exact_concentration)
      NamedField<dim>(*problem.exact_concentration, "Reference/Concentration").at(centres, timetable.end());
    for (unsigned int d = 0; d < dim && problem.exact_flux; ++d)
      NamedField<dim>((*problem.exact_flux)[d], "Reference/Flux").at(centres, timetable.end());
  }

  template struct Plan<2>;
  template struct Plan<3>;
} // namespace ventcel
