#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/modflow/flow_steps.h>
#include <ventcel/modflow/locator.h>

#include <mutex>

namespace ventcel::modflow
{
  /// A flow model that MODFLOW 6 has run, or a part of one. Its mesh has the nodes that are ever wet.
  class Model
  {
  public:
    /// Throws InputError about Flow/Grid or Flow/Budget.
    Model(Grid model_grid, const std::filesystem::path &budget_file, const Assumptions &assumed);

    const Node &node_of(const unsigned int cell) const { return grid.nodes[cells.node_of_cell[cell]]; }

    /// The cell of the mesh that MODFLOW knows by these indices. Throws InputError if there is none.
    unsigned int cell_with(const std::vector<unsigned int> &indices) const;

    const Locator &locator() const;

    /// A sentence for the user on what has been read.
    std::string description() const;

    const Grid grid;
    const FlowSteps steps;
    const GridMesh cells;

  private:
    mutable std::once_flag locator_made; ///< few cases need it
    mutable std::optional<Locator> made_locator;
  };

  /// The result of `read()`. An InputError from there becomes one about the key.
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
} // namespace ventcel::modflow
