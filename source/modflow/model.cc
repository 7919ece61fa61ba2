#include <ventcel/base/text.h>
#include <ventcel/modflow/model.h>

#include <algorithm>

namespace ventcel::modflow
{
  Model::Model(Grid model_grid, const std::filesystem::path &budget_file, const Assumptions &assumed)
    : grid(std::move(model_grid))
    , steps(blaming("Flow/Budget", [&] { return FlowSteps(budget_file, grid, assumed); }))
    , cells(blaming("Flow/Grid", [&] { return make_grid_mesh(grid, steps.is_ever_wet, steps.is_ever_used); }))
  {
  }

  const Locator &Model::locator() const
  {
    std::call_once(locator_made, [&] { made_locator.emplace(grid, cells); });
    return *made_locator;
  }

  unsigned int Model::cell_with(const std::vector<unsigned int> &indices) const
  {
    const unsigned int number = grid.numbering.number_of(indices), node = grid.node_of_number[number];
    if (node < Grid::elsewhere && cells.cell_of_node[node] != GridMesh::no_cell)
      return cells.cell_of_node[node];
    throw InputError("the cell in " + grid.numbering.place(number) + " is " +
                     (node == Grid::inactive    ? "inactive. Cells count from 1, unlike FloPy's."
                      : node == Grid::elsewhere ? "outside Mesh/Where."
                                                : "always dry."));
  }

  std::string Model::description() const
  {
    const std::vector<unsigned int> &nodes = grid.node_of_number;
    const std::size_t n_active = nodes.size() - std::count(nodes.begin(), nodes.end(), Grid::inactive);
    const std::size_t n_kept = n_active - std::count(nodes.begin(), nodes.end(), Grid::elsewhere);
    const std::size_t n_dry = n_kept - cells.n_cells(), n_steps = steps.entries.size();
    return "MODFLOW model: " + std::to_string(n_active) + " active cells" +
           (n_kept < n_active ? ", of which Mesh/Where keeps " + std::to_string(n_kept) : "") +
           (n_dry > 0 ? " (" + std::to_string(n_dry) + " are always dry, and left out)" : "") + ", " +
           (steps.is_steady() ? "steady flow"
                              : std::to_string(n_steps) + (n_steps == 1 ? " flow step" : " flow steps")) +
           ", saved up to " + steps.entries.back().time.name() + ". Its water is out of balance by " +
           rounded_text(steps.imbalance, 2) + " of the inflow.";
  }
} // namespace ventcel::modflow
