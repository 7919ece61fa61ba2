#include <ventcel/base/text.h>
#include <ventcel/mesh/mesh_part.h>
#include <ventcel/mesh/triangulation.h>
#include <ventcel/model/timetable.h>
#include <ventcel/modflow/cell_names.h>
#include <ventcel/modflow/modflow_keys.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel
{
  using namespace input;

  namespace
  {
    modflow::Grid chosen_part(const Keys &keys, modflow::Grid whole)
    {
      unsigned int number = 0;
      const Keys in_cell = keys.with_names(modflow::names_in_cell(keys.known_names(), whole.numbering, number));
      const std::optional<Formula> where = mesh::part_key(in_cell.section("Mesh", ""), 3);
      if (!where)
        return whole;
      const auto enter = [&](const unsigned int node)
      {
        number = whole.nodes[node].number;
        return whole.is_active(node) ? std::optional(whole.centre(node)) : std::nullopt;
      };
      return part_of(whole, mesh::choose_cells(*where, whole.n_nodes(), enter));
    }

    /// Free cells reach the run with the problem, and leave the triangulation empty.
    void fill_with_cells(dealii::Triangulation<3, 3> &triangulation, const modflow::GridMesh &cells)
    {
      if (cells.free)
        return;
      mesh::fill(triangulation, cells.plain);
      std::vector<mesh::FaceVertices> cut;
      for (const modflow::GridMesh::Cut &piece : cells.cuts)
        cut.push_back(piece.face);
      if (!cut.empty())
        mesh::set_boundary_ids(triangulation, std::move(cut), mesh::FreeCells::cut_id);
    }

    MeshRecipe<3> grid_recipe(const std::shared_ptr<const modflow::Model> &model)
    {
      MeshRecipe<3> recipe;
      recipe.build = [model](dealii::Triangulation<3, 3> &triangulation)
      { fill_with_cells(triangulation, model->cells); };
      recipe.block_layers = {{{model->cells.n_cells()}, {1}, {1}}};
      recipe.has_blocks = false;
      recipe.cell_tags = recipe.face_tags = [](const std::vector<std::string> &) -> std::vector<unsigned int>
      { throw InputError("a MODFLOW grid has no tags. Use Where, with layer, row and column."); };
      if (model->cells.is_cut)
        mesh::add_cut_tag(recipe, mesh::FreeCells::cut_id);
      recipe.notes = {model->description()};
      return recipe;
    }

    /// Water passes the cut, where a wall would trap the solute. Only the sections that are open or have its tag reach
    /// it; the others are meant for the model's own outside.
    template <int dim>
    void open_the_cut(std::vector<Boundary<dim>> &boundaries)
    {
      for (Boundary<dim> &boundary : boundaries)
        if (boundary.tags.empty() && boundary.type != BoundaryType::open)
          boundary.tags = {0};
      Boundary<dim> cut;
      cut.name = "(cut)";
      cut.tags = {mesh::FreeCells::cut_id};
      cut.type = BoundaryType::open;
      cut.is_stated = true;
      const auto takes_all = [&](const Boundary<dim> &other)
      { return other.tags == cut.tags && other.sides.empty() && other.where.constant().value_or(0) != 0; };
      if (boundaries.front().type != BoundaryType::open &&
          std::none_of(boundaries.begin(), boundaries.end(), takes_all))
        boundaries.insert(boundaries.begin() + 1, cut);
    }

    /// Each window has one pore volume. Where that changes by the share `change` in a flow step, the error is about
    /// change / windows^2; there is none with one step of backward Euler in each window.
    template <int dim>
    void choose_windows(const Problem<dim> &problem, const double change, const bool is_given, TimeSettings &time,
                        std::vector<std::string> &warnings)
    {
      std::vector<std::vector<unsigned int>> lists = time.steps;
      for (const Material<dim> &material : problem.materials)
        lists.push_back(material.steps);
      unsigned int divisor = 0, most = 0;
      for (const std::vector<unsigned int> &counts : lists)
        for (const unsigned int count : counts)
          std::tie(divisor, most) = std::pair(std::gcd(divisor, count), std::max(most, count));
      if (!is_given)
        time.windows =
          time.tolerance ? unsigned(std::min(std::ceil(std::sqrt(change / *time.tolerance)), 1e4)) : divisor;

      const bool is_exact = !time.tolerance && most == time.windows && scheme_of(time).n_stages() == 1;
      const double error = is_exact ? 0 : change / time.windows / time.windows;
      if (error <= 1.001 * time.tolerance.value_or(0.05))
        return;
      const std::string loss =
        "the water table moves much within a time window, which has one pore volume. That may cost up to " +
        rounded_text(100 * error, 2) + "% of the solute there";
      if (!is_given && problem.keeps_dry_parts)
        throw InputError("Time/Steps",
                         loss + ". Give step counts with a larger common divisor, or set Time/Tolerance.");
      warnings.push_back(loss +
                         "; budget.csv has it under storage. Use more Time/Windows, with step counts that allow them.");
    }
  } // namespace

  template <int dim>
  Keys modflow_keys(const Keys &keys, Problem<dim> &problem, [[maybe_unused]] MeshRecipe<dim> &recipe)
  {
    std::filesystem::path grid, budget;
    Keys section = keys.section("Flow", "");
    section
      .add(
        "Grid", "", grid, &Value::path,
        "For `modflow`: the binary grid file (`.grb`) of a DIS, DISV or DISU model. It gives the mesh. Formulas "
        "then know `layer`, `row` and `column`, `Boundary/Type` defaults to `flux`, and `Subdomains` to `materials`.")
      .compared_as(Comparison::file)
      .belongs_to("Flow/Model", {"modflow"});
    section
      .add("Budget", "", budget, &Value::path,
           "For `modflow`: the binary budget file. Each saved time step is a period, and `Time/End` defaults to their "
           "ends. If the water table moves, `Time/Windows` defaults to as many as the steps allow, or as "
           "`Time/Tolerance` needs.")
      .compared_as(Comparison::file)
      .belongs_to("Flow/Model", {"modflow"});
    modflow::Assumptions assumed;
    section
      .add_choice(
        "Gaps", assumed.gaps,
        {{"refuse", modflow::Gaps::refuse}, {"fill", modflow::Gaps::fill}, {"unchecked", modflow::Gaps::unchecked}},
        "For time steps that the `Budget` lacks. `fill` lets a saved step stand for those before it in its "
        "stress period, which is right where the flow is steady. `unchecked` takes the saved steps just as they "
        "come: each also stands for those after it, and a single steady one for all periods.")
      .formerly("unchecked")
      .belongs_to("Flow/Model", {"modflow"});
    section
      .add_choice("Saturation", assumed.confined_cells_are_full, {{"saved", false}, {"full", true}},
                  "`saved`: the `Budget` must hold the saturations. `full`: where it has none, confined cells are "
                  "full, which is right unless the model has THICKSTRT.")
      .formerly("full")
      .belongs_to("Flow/Model", {"modflow"});

    section
      .add_choice(
        "Dry parts", problem.keeps_dry_parts, {{"kept", true}, {"forgotten", false}},
        "`kept`: a rising water table finds the solute that a falling one left, and above that the `Initial value`. "
        "`forgotten`: it finds the cell's present concentration, as in MODFLOW's own transport, which can make solute.")
      .formerly("forgotten")
      .belongs_to("Flow/Model", {"modflow"});
    section
      .add_choice("Dry sources", problem.refuses_dry_sources, {{"refuse", true}, {"ignore", false}},
                  "For a material's `Source` in a dry cell, where it gives nothing, since it is per saturated volume.")
      .formerly("ignore")
      .belongs_to("Flow/Model", {"modflow"});

    const bool is_modflow = problem.flow == FlowModel::modflow;
    for (const auto &[key, file] : {std::pair("Flow/Grid", grid), std::pair("Flow/Budget", budget)})
      if (file.empty() == is_modflow)
        throw InputError(key, is_modflow ? "Flow/Model = modflow needs this file."
                                         : "this has no effect unless Flow/Model = modflow.");
    if (!is_modflow)
      return keys;
    if constexpr (dim == 2)
      throw InputError("Flow/Model", "a MODFLOW model has three dimensions, even with one layer. Set Dimension = 3.");
    else
    {
      const auto read_model = [&]
      {
        modflow::Grid nodes =
          chosen_part(keys, modflow::blaming("Flow/Grid", [&] { return modflow::read_grid(grid); }));
        return std::make_shared<const modflow::Model>(std::move(nodes), budget, assumed);
      };
      problem.flow_model = keys.once("Flow/Grid", read_model);
      problem.free_cells = problem.flow_model->cells.free;
      recipe = grid_recipe(problem.flow_model);
      return keys.with_names(modflow::names_on_mesh(keys.known_names(), problem.flow_model));
    }
  }

  CellLookup cell_lookup(const std::shared_ptr<const modflow::Model> &model)
  {
    return [model](const std::vector<unsigned int> &indices)
    {
      if (!model)
        throw InputError("only Flow/Model = modflow has layers, rows and columns. Give a Point.");
      return model->cell_with(indices);
    };
  }

  template <int dim>
  void modflow_defaults(const Keys &keys, Problem<dim> &problem, TimeSettings &time, std::vector<std::string> &warnings)
  {
    keys.default_with("Decomposition/Subdomains", "Flow/Grid", "materials");
    keys.default_with("Boundary/Type", "Flow/Grid", "flux");
    keys.default_with("Time/End", "Flow/Grid", "");
    keys.default_with("Time/Windows", "Flow/Grid", "");
    if (!problem.flow_model)
      return;

    if (problem.flow_model->cells.is_cut)
    {
      open_the_cut(problem.boundaries);
      for (Species<dim> &species : problem.species)
        open_the_cut(species.problem.boundaries);
    }

    const std::vector<modflow::FlowSteps::Entry> &steps = problem.flow_model->steps.entries;
    const Keys section = keys.section("Time", "");
    if (!section.is_set("End") && steps.back().end > 0)
    {
      time.ends.clear();
      for (const modflow::FlowSteps::Entry &step : steps)
        time.ends.push_back(step.end);
    }

    const double change = problem.flow_model->steps.water_table_change;
    if (change > 0)
      choose_windows(problem, change, time.windows > 0 && !section.is_former_default("Windows"), time, warnings);
  }

  template Keys modflow_keys(const Keys &, Problem<2> &, MeshRecipe<2> &);
  template Keys modflow_keys(const Keys &, Problem<3> &, MeshRecipe<3> &);
  template void modflow_defaults(const Keys &, Problem<2> &, TimeSettings &, std::vector<std::string> &);
  template void modflow_defaults(const Keys &, Problem<3> &, TimeSettings &, std::vector<std::string> &);
} // namespace ventcel
