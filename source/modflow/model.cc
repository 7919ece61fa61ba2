#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/modflow/model.h>

namespace ventcel::modflow
{
  namespace
  {
    template <typename Read>
    auto blaming(const std::string &key, const Read &read)
    try
    {
      return read();
    }
    catch (const InputError &error)
    {
      throw InputError(key, error.what());
    }
  } // namespace

  Model::Model(const std::filesystem::path &grid_file, const std::filesystem::path &budget_file,
               const Assumptions &assumed)
    : grid(blaming("Flow/Grid", [&] { return read_grid(grid_file); }))
    , steps(blaming("Flow/Budget", [&] { return FlowSteps(budget_file, grid, assumed); }))
    , cells(blaming("Flow/Grid", [&] { return make_grid_mesh(grid, steps.is_ever_wet); }))
  {
  }

  const Locator &Model::locator() const
  {
    std::call_once(locator_made, [&] { made_locator.emplace(grid, cells); });
    return *made_locator;
  }

  std::array<unsigned int, 3> Model::indices_at(const mesh::Coordinates &point) const
  {
    const std::optional<unsigned int> node = locator().node_at(point);
    return node ? grid.indices(*node) : std::array<unsigned int, 3>{};
  }

  std::string Model::description() const
  {
    std::size_t n_active = 0;
    for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      n_active += grid.is_active(node) ? 1 : 0;
    const std::size_t n_dry = n_active - cells.cells.size(), n_steps = steps.entries.size();
    return "MODFLOW model: " + std::to_string(n_active) + " active cells" +
           (n_dry > 0 ? " (" + std::to_string(n_dry) + " are always dry, and left out)" : "") + ", " +
           (steps.is_steady() ? "steady flow"
                              : std::to_string(n_steps) + (n_steps == 1 ? " flow step" : " flow steps")) +
           ", saved up to " + steps.entries.back().time.name() + ". Its water is out of balance by " +
           rounded_text(steps.imbalance, 2) + " of the inflow.";
  }
} // namespace ventcel::modflow
