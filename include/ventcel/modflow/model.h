#pragma once

#include <ventcel/modflow/flow_steps.h>
#include <ventcel/modflow/locator.h>

#include <mutex>

namespace ventcel::modflow
{
  /// A flow model that MODFLOW 6 has run, from its two binary files. Its mesh has the nodes that are ever wet.
  class Model
  {
  public:
    /// Throws InputError about Flow/Grid or Flow/Budget.
    Model(const std::filesystem::path &grid_file, const std::filesystem::path &budget_file, const Assumptions &assumed);

    /// The layer, the row and the column of the cell at a point, from 1; zeros beside the mesh.
    std::array<unsigned int, 3> indices_at(const mesh::Coordinates &point) const;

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
} // namespace ventcel::modflow
