#include <ventcel/base/input_error.h>
#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/keys.h>
#include <ventcel/input/value.h>

#include <algorithm>

namespace ventcel::input
{
  namespace
  {
    /// Declares a key whose meaning, `parse(value)`, goes to `target`. The result is valid until the next call.
    template <typename Target, typename Parse>
    KeyDeclaration &add(SectionDeclaration &section, const std::string &name, const std::string &default_value,
                        Target &target, const Parse parse, const std::string &help)
    {
      KeyDeclaration &key = section.keys.emplace_back();
      key.name = name;
      key.default_value = default_value;
      key.help = help;
      key.read = [&target, parse](const Value &value) { target = parse(value); };
      return key;
    }

    /// Declares a key that takes one of several words. The first is the default.
    template <typename T>
    void add_choice(SectionDeclaration &section, const std::string &name, T &target, const Choices<T> &choices,
                    const std::string &help)
    {
      const auto parse = [choices](const Value &value) { return value.choice(choices); };
      add(section, name, choices.front().first, target, parse, help).comparison = Comparison::choice;
    }

    /// Declares a key that picks the cells or faces of a named section.
    template <typename Target, typename Parse>
    KeyDeclaration &add_selector(SectionDeclaration &section, const std::string &name, const std::string &example,
                                 Target &target, const Parse parse, const std::string &help)
    {
      KeyDeclaration &key = add(section, name, "", target, parse, help);
      key.selects = true;
      key.example = example;
      return key;
    }

    // The kinds of values.

    auto count(const unsigned int least, const unsigned int most)
    {
      return [=](const Value &value) { return value.count(least, most); };
    }

    auto reals(const Sign sign)
    {
      return [=](const Value &value) { return value.reals(sign); };
    }

    bool boolean(const Value &value)
    {
      return value.boolean();
    }

    std::filesystem::path path(const Value &value)
    {
      return value.path();
    }

    TimeFactor time_factor(const Value &value)
    {
      return value.time_factor();
    }

    std::vector<unsigned int> steps_by_period(const Value &value)
    {
      return value.counts(';', limits::steps);
    }

    std::vector<std::string> names(const Value &value)
    {
      std::vector<std::string> list;
      for (const Value &item : value.items(','))
        list.emplace_back(unquoted(item.text()));
      return list;
    }

    template <int dim>
    Field<dim> to_field(const Formula &formula)
    {
      if (const std::optional<double> constant = formula.constant())
        return *constant;

      typename Field<dim>::Evaluator evaluator =
        [formula](const typename Field<dim>::Points &points, const double time, std::vector<double> &values)
      {
        Formula::Evaluator evaluate(formula);
        if (!formula.depends_on_space())
          std::fill(values.begin(), values.end(), evaluate({}, time));
        else
          for (std::size_t i = 0; i < points.size(); ++i)
            values[i] = evaluate({points[i][0], points[i][1], dim == 3 ? points[i][dim - 1] : 0}, time);
      };
      return {std::move(evaluator), formula.depends_on_time() ? TimeDependence::transient : TimeDependence::steady};
    }

    template <int dim>
    Field<dim> steady_field(const Value &value)
    {
      return to_field<dim>(value.formula({dim, false}));
    }

    template <int dim>
    Field<dim> transient_field(const Value &value)
    {
      return to_field<dim>(value.formula({dim, true}));
    }

    template <int dim>
    std::vector<Field<dim>> components(const Value &value, const TimeDependence allowed)
    {
      std::vector<Field<dim>> fields;
      for (const Value &item : value.items(';'))
        fields.push_back(to_field<dim>(item.formula({dim, allowed == TimeDependence::transient})));
      return fields;
    }

    template <int dim, TimeDependence allowed>
    std::array<Field<dim>, dim> vector_field(const Value &value)
    {
      const std::vector<Field<dim>> fields = components<dim>(value, allowed);
      if (fields.size() != dim && !(fields.size() == 1 && fields[0].constant() == 0.))
        throw InputError("expected " + std::to_string(dim) + " components, with \";\" between them.");
      std::array<Field<dim>, dim> vector{};
      std::copy(fields.begin(), fields.end(), vector.begin());
      return vector;
    }

    template <int dim>
    std::vector<Field<dim>> tensor_field(const Value &value)
    {
      std::vector<Field<dim>> fields = components<dim>(value, TimeDependence::steady);
      if (fields.size() != 1 && fields.size() != dim && fields.size() != dim * dim)
        throw InputError("expected 1 (isotropic), " + std::to_string(dim) + " (diagonal) or " +
                         std::to_string(dim * dim) + " entries, with \";\" between them.");
      return fields;
    }

    // The sections.

    /// These two are read before all others, because they say how to read them.
    SectionDeclaration top_level()
    {
      SectionDeclaration top = {"",
                                "The equation is w dc/dt + div(u c - D grad c) + w k c = f, in any consistent units of "
                                "length L, time T and amount M. The concentration c is in M/L^3.",
                                false,
                                {}};
      top.keys.push_back({"Dimension", "2", "The dimension of space: 2 or 3.", {}, Comparison::formulas, false, ""});
      top.keys.push_back({"Constants",
                          "",
                          "Names for use in every number and formula, as in `a = 2, b = 3 * a`.",
                          {},
                          Comparison::formulas,
                          false,
                          ""});
      return top;
    }

    std::vector<double> block_edges(const Value &value)
    {
      std::vector<double> edges = value.reals(Sign::any, 2);
      if (const auto edge = std::adjacent_find(edges.begin(), edges.end(), std::greater_equal<>()); edge != edges.end())
        throw InputError("the edges must increase, but " + exact_text(edge[1]) + " follows " + exact_text(edge[0]) +
                         ".");
      return edges;
    }

    SectionDeclaration mesh_section(std::array<mesh::BlockAxis, 3> &axes, unsigned int &refinements,
                                    std::filesystem::path &file)
    {
      SectionDeclaration mesh = {"Mesh", "A grid of blocks, or a mesh from Gmsh.", false, {}};
      const auto cell_counts = [](const Value &value) { return value.counts(',', limits::cells); };
      for (std::size_t d = 0; d < axes.size(); ++d)
      {
        const std::string name = mesh::axis_name(d);
        const std::string along = " along " + folded(name) + (d == 2 ? ", in three dimensions" : "");
        add(mesh, name, "0, 1", axes[d].edges, block_edges, "The edges of the blocks" + along + " [L].");
        add(mesh, name + " cells", "1", axes[d].cells, cell_counts,
            "The cells in each block" + along + ": one number, or one per block.");
        add(mesh, name + " grading", "1", axes[d].grading, reals(Sign::positive),
            "A block's last cell width over its first" + along + ": one number, or one per block.");
      }
      add(mesh, "Refinements", "0", refinements, count(0, 30),
          "Doubles the cells of each block along each axis that many times.");
      add(mesh, "File", "", file, path,
          "A Gmsh mesh of quadrilaterals or hexahedra, in format 2.2 or 4.1, in place of the blocks.")
        .comparison = Comparison::file;
      return mesh;
    }

    DecompositionSettings subdomains(const Value &value)
    {
      const Choices<Partition> kinds = {
        {"blocks", Partition::given}, {"materials", Partition::materials}, {"single", Partition::single}};
      for (const auto &[word, partition] : kinds)
        if (value.is(word))
          return {partition, 1};
      try
      {
        return {Partition::graph, value.count(1, limits::subdomains)};
      }
      catch (const InputError &)
      {
        value.refuse_choice(
          {"blocks", "materials", "single", "a whole number from 1 to " + std::to_string(limits::subdomains)});
      }
    }

    SectionDeclaration decomposition_section(DecompositionSettings &settings)
    {
      SectionDeclaration section = {"Decomposition", "Each subdomain has its own time step.", false, {}};
      add(section, "Subdomains", "", settings, subdomains,
          "`blocks`, the default; `materials`, the default with a mesh file; `single`, for one domain with the largest "
          "step count; or a number of parts, for a graph partition.")
        .comparison = Comparison::choice;
      return section;
    }

    std::vector<std::vector<unsigned int>> steps_by_period_and_subdomain(const Value &value)
    {
      std::vector<std::vector<unsigned int>> steps;
      for (const Value &period : value.items(';'))
        steps.push_back(period.counts(',', limits::steps));
      return steps;
    }

    SectionDeclaration time_section(TimeSettings &settings)
    {
      SectionDeclaration time = {
        "Time", "The run starts at t = 0 and passes through one or several periods.", false, {}};
      add(time, "End", "1", settings.ends, reals(Sign::positive), "The end time, or the ends of several periods [T].");
      add(time, "Steps", "1", settings.steps, steps_by_period_and_subdomain,
          "The steps in a period: one number, or one per subdomain, with blocks counted x fastest. Put `;` between "
          "periods, or give one entry for all.");
      add(time, "Windows", "1", settings.windows, count(1, limits::steps),
          "Each period is solved in this many time windows, one after another. It must divide every step count.");
      return time;
    }

    template <int dim>
    SectionDeclaration material_section(Tagged<Material<dim>> &target)
    {
      SectionDeclaration section = {
        "Material",
        "The coefficients, as formulas taken at the cell's centre unless said otherwise. A section `Material NAME` "
        "holds the cells that meet its `Where` and `Tags`, and inherits the other keys from `Material`. A later "
        "section wins.",
        true,
        {}};
      Material<dim> &material = target.region;
      add_selector(section, "Where", "x > 0.5", material.where, steady_field<dim>,
                   "A condition that holds at the centres of its cells.");
      add_selector(section, "Tags", "clay", target.tags, names, "The Gmsh physical names or numbers of its cells.")
        .comparison = Comparison::names;
      add(section, "Porosity", "1", material.porosity, steady_field<dim>,
          "The volume of water per bulk volume. The capacity is w = porosity * retardation.");
      add(section, "Retardation", "1", material.retardation, steady_field<dim>,
          "The retardation factor of linear sorption.");
      add(section, "Decay rate", "0", material.decay_rate, steady_field<dim>,
          "k [1/T], for the dissolved and the sorbed amount alike.");
      add(section, "Diffusion", "0", material.diffusion, tensor_field<dim>,
          "The effective diffusion d [L^2/T], not multiplied by the porosity: 1 (isotropic), dim (diagonal) or "
          "dim x dim entries, with `;` between them. D = d + aT |u| I + (aL - aT) u u^T / |u| must be positive "
          "definite.")
        .example = "1";
      add(section, "Longitudinal dispersivity", "0", material.longitudinal_dispersivity, steady_field<dim>,
          "aL [L], along the cell's mean velocity.");
      add(section, "Transverse dispersivity", "0", material.transverse_dispersivity, steady_field<dim>,
          "aT [L], across the cell's mean velocity.");
      add(section, "Velocity", "0", material.velocity, vector_field<dim, TimeDependence::steady>,
          "The Darcy flux u [L/T] for the flow model `given`: dim formulas with `;` between them, integrated over "
          "each face of the cell.");
      add(section, "Conductivity", "0", material.conductivity, tensor_field<dim>,
          "K [L/T] in u = -K grad h, for the flow model `darcy`. Its entries are given like those of `Diffusion`.");
      add(section, "Initial value", "0", material.initial_value, steady_field<dim>,
          "c at t = 0 [M/L^3], averaged over the cell.");
      add(section, "Source", "0", material.source, transient_field<dim>,
          "f per bulk volume [M/(L^3 T)]: a formula that may use t, averaged over the cell at the end of the step.");
      add(section, "Source factor", "1", material.source_factor, time_factor,
          "Multiplies `Source`: a formula in t, taken at the end of the step, or a piecewise constant table such as "
          "`0: 1, 1e5: 0`, averaged exactly over the step and zero before its first time.");
      add(section, "Steps", "", material.steps, steps_by_period,
          "The steps that this material needs in a period, in place of `Time/Steps`, with `;` between periods. A "
          "subdomain takes the largest count among its cells.");
      return section;
    }

    template <int dim>
    std::vector<Side> sides(const Value &value)
    {
      Choices<Side> choices = {{"xmin", Side::xmin}, {"xmax", Side::xmax}, {"ymin", Side::ymin},
                               {"ymax", Side::ymax}, {"zmin", Side::zmin}, {"zmax", Side::zmax}};
      choices.resize(2 * dim);
      std::vector<Side> list;
      for (const Value &item : value.items(','))
        list.push_back(item.choice(choices));
      return list;
    }

    template <int dim>
    SectionDeclaration boundary_section(Tagged<Boundary<dim>> &target)
    {
      SectionDeclaration section = {
        "Boundary",
        "The boundary conditions. A section `Boundary NAME` holds the faces that meet its `Sides`, `Where` and `Tags`, "
        "and inherits the other keys from `Boundary`. A later section wins.",
        true,
        {}};
      Boundary<dim> &boundary = target.region;
      add_selector(section, "Sides", "xmin", boundary.sides, sides<dim>,
                   "Sides of the mesh's bounding box: `xmin`, `xmax`, `ymin`, `ymax`, `zmin`, `zmax`.")
        .comparison = Comparison::names;
      add_selector(section, "Where", "y < 0.5", boundary.where, steady_field<dim>,
                   "A condition that holds at the centres of its faces.");
      add_selector(section, "Tags", "inlet", target.tags, names, "The Gmsh physical names or numbers of its faces.")
        .comparison = Comparison::names;
      add_choice(
        section, "Type", boundary.type,
        {{"concentration", BoundaryType::concentration}, {"flux", BoundaryType::flux}, {"open", BoundaryType::open}},
        "`concentration`: c = g. `flux`: the total inward flux per area is g. `open`: water enters with c = g, and "
        "leaves with no diffusive flux.");
      add(section, "Value", "0", boundary.value, transient_field<dim>,
          "g [M/L^3, or M/(L^2 T) for a flux]: a formula that may use t, averaged over the face at the end of the "
          "step.");
      add(section, "Factor", "1", boundary.factor, time_factor,
          "Multiplies `Value`: a formula in t or a table, like `Source factor`.");
      add(section, "Head", "", boundary.head, steady_field<dim>,
          "The hydraulic head h [L], for the flow model `darcy`. Without it no water passes the face.");
      return section;
    }

    SectionDeclaration flow_section(FlowModel &model)
    {
      SectionDeclaration flow = {"Flow", "Where the Darcy flux u comes from.", false, {}};
      add_choice(flow, "Model", model, {{"given", FlowModel::given}, {"darcy", FlowModel::darcy}},
                 "`given`: each material's `Velocity`. `darcy`: the steady flow that `Conductivity` and `Head` give.");
      return flow;
    }

    SectionDeclaration discretization_section(Discretization &settings)
    {
      SectionDeclaration section = {"Discretization", "Variants of the mixed hybrid finite elements.", false, {}};
      add_choice(section, "Advection", settings.advection,
                 {{"centered", Advection::centered}, {"upwind", Advection::upwind}},
                 "The value that water carries through a face. `centered`: the face's own. `upwind`: the cell's, where "
                 "water leaves it.");
      add(section, "Lumping", "false", settings.lumping, boolean,
          "Use a diagonal flux mass matrix where the cell allows it. Together with `upwind`, c keeps its bounds.");
      return section;
    }

    std::array<double, 2> one_for_each_side(const Value &value)
    {
      const std::vector<double> numbers = value.reals(Sign::not_negative);
      if (numbers.size() > 2)
        throw InputError("expected one number, or two (one for each side of an interface).");
      return {numbers.front(), numbers.back()};
    }

    std::array<double, 2> p_and_q(const Value &value)
    {
      const std::vector<double> numbers = value.reals(Sign::not_negative, 2);
      if (numbers.size() != 2 || numbers[0] == 0)
        throw InputError("expected two numbers, p and q, with p positive.");
      return {numbers[0], numbers[1]};
    }

    double tolerance(const Value &value)
    {
      const double number = value.real(Sign::positive);
      if (number >= 1)
        throw InputError("expected a number below 1, because it is relative to the first residual.");
      return number;
    }

    SectionDeclaration schwarz_section(SchwarzSettings &settings)
    {
      SectionDeclaration schwarz = {"Schwarz", "The iteration that couples the subdomains.", false, {}};
      add_choice(schwarz, "Transmission", settings.transmission,
                 {{"weighted ventcel", TransmissionKind::weighted_ventcel},
                  {"one-sided ventcel", TransmissionKind::one_sided_ventcel},
                  {"two-sided robin", TransmissionKind::two_sided_robin},
                  {"manual", TransmissionKind::manual}},
                 "`weighted ventcel`, `one-sided ventcel` or `two-sided robin`, each optimized for every interface; or "
                 "`manual`, with `Alpha` and `Beta`.");
      add(schwarz, "Alpha", "0", settings.manual.alpha, one_for_each_side,
          "For `manual`: alpha_12, alpha_21 [L/T], where 1 is the subdomain with the lower number. Both must be "
          "positive. One number serves for both.");
      add(schwarz, "Beta", "0", settings.manual.beta, one_for_each_side,
          "For `manual`: beta_12, beta_21 [L]. Zero gives a Robin condition.");
      add(schwarz, "Parameters", "", settings.parameters, p_and_q,
          "The two parameters `p, q` of the chosen conditions, in place of the optimized ones.");
      add_choice(
        schwarz, "Iteration", settings.iteration,
        {{"automatic", Iteration::automatic},
         {"jacobi", Iteration::jacobi},
         {"gauss-seidel", Iteration::gauss_seidel},
         {"gmres", Iteration::gmres}},
        "`jacobi`, `gauss-seidel` or `gmres`. `automatic` starts with Gauss-Seidel, and turns to GMRES if that "
        "is slow.");
      add(schwarz, "Tolerance", "1e-6", settings.tolerance, tolerance,
          "The residual on the interfaces to reach, relative to the first.");
      add(schwarz, "Maximum iterations", "200", settings.maximum_iterations, count(1, 1'000'000),
          "The most rounds of subdomain solves in one window.");
      add_choice(schwarz, "Initial guess", settings.initial_guess,
                 {{"zero", InitialGuess::zero}, {"random", InitialGuess::random}},
                 "The first interface data: `zero`, or `random`, which is uniform in [-1, 1] and seeded.");
      return schwarz;
    }

    SectionDeclaration solver_section(SolverSettings &settings)
    {
      SectionDeclaration solver = {"Solver", "How the work is done.", false, {}};
      add_choice(
        solver, "Linear solver", settings.linear_solver,
        {{"panels", LinearSolver::panels}, {"umfpack", LinearSolver::umfpack}, {"trilinos", LinearSolver::trilinos}},
        "The direct solver for a time step: `panels`, which is the fastest, `umfpack` or `trilinos`.");
      const auto lanes = [](const Value &value) { return value.is("automatic") ? 0 : value.count(1, 1024); };
      add(solver, "Lanes", "automatic", settings.lanes, lanes,
          "The most Gauss-Seidel iterations in flight at once: `automatic`, or a number. 1 turns the wavefront off.")
        .comparison = Comparison::none;
      return solver;
    }

    template <int dim>
    SectionDeclaration reference_section(Problem<dim> &problem, std::vector<unsigned int> &single_domain_steps)
    {
      SectionDeclaration section = {"Reference", "What the errors at the end time are measured against.", false, {}};
      add(section, "Concentration", "", problem.exact_concentration, transient_field<dim>,
          "The exact c [M/L^3]: a formula that may use t.");
      add(section, "Flux", "", problem.exact_flux, vector_field<dim, TimeDependence::transient>,
          "The exact total flux u c - D grad c [M/(L^2 T)]: dim formulas that may use t, with `;` between them.");
      add(section, "Single domain steps", "", single_domain_steps, steps_by_period,
          "In place of the formulas: one domain on the same mesh, with these steps in a period. Put `;` between "
          "periods.");
      return section;
    }

    template <int dim>
    std::vector<std::vector<double>> points(const Value &value)
    {
      std::vector<std::vector<double>> list;
      for (const Value &point : value.items(';'))
      {
        if (point.items(',').size() != dim)
          throw InputError("expected points of " + std::to_string(dim) + " coordinates, with commas within a point " +
                           "and \";\" between points, but found " + in_quotes(point.text()) + ".");
        list.push_back(point.reals(Sign::any, dim));
      }
      return list;
    }

    template <int dim>
    SectionDeclaration output_section(OutputSettings &settings)
    {
      SectionDeclaration output = {"Output", "What is written. Output never changes the time steps.", false, {}};
      add(output, "Directory", "output", settings.directory, path,
          "The output folder, relative to the file that names it. The default is relative to the working directory.")
        .comparison = Comparison::none;
      add(output, "Times", "", settings.times, reals(Sign::any),
          "The output times [T], reached by linear interpolation between steps. The default is the end time.");
      add(output, "Points", "", settings.points, points<dim>,
          "Where to record c, as in `0.2, 0.5; 0.8, 0.5` [L]. The value is the cell's c plus the gradient that its "
          "faces give. On a face, the cell with the lowest number counts.");
      add(output, "Fields", "true", settings.fields, boolean,
          "Write c, the flux, the velocity, the material and the subdomain at the output times.");
      return output;
    }

    SectionDeclaration study_section(StudySettings &settings)
    {
      SectionDeclaration study = {"Study", "For studies of the Schwarz iteration itself.", false, {}};
      add(study, "Error equation", "false", settings.error_equation, boolean,
          "Drop all data, so that each iterate is its own error, and record its L2 norm at the end time. Use it with "
          "`Initial guess = random`.");
      add(study, "Convergence factors", "false", settings.convergence_factors, boolean,
          "Write each interface's convergence factor over the frequencies.");
      return study;
    }
  } // namespace

  template <int dim>
  Schema declare_keys(Draft<dim> &draft)
  {
    Settings &settings = draft.settings;
    return {top_level(),
            mesh_section(draft.axes, draft.refinements, draft.mesh_file),
            decomposition_section(settings.decomposition),
            time_section(settings.time),
            material_section(draft.material),
            boundary_section(draft.boundary),
            flow_section(draft.problem.flow),
            discretization_section(settings.discretization),
            schwarz_section(settings.schwarz),
            solver_section(settings.solver),
            reference_section(draft.problem, settings.single_domain_steps),
            output_section<dim>(settings.output),
            study_section(settings.study)};
  }

  const Schema &case_schema()
  {
    static const Schema schema = []
    {
      Draft<3> unused;
      Schema sections = declare_keys(unused);
      for (SectionDeclaration &section : sections)
        for (KeyDeclaration &key : section.keys)
          key.read = nullptr;
      return sections;
    }();
    return schema;
  }

  template Schema declare_keys(Draft<2> &);
  template Schema declare_keys(Draft<3> &);
} // namespace ventcel::input
