#pragma once

#include <array>
#include <string>
#include <vector>

namespace ventcel::mesh
{
  /// The blocks along one axis, as a case file gives them.
  struct BlockAxis
  {
    std::vector<double> edges = {0., 1.};  ///< increasing
    std::vector<unsigned int> cells = {1}; ///< one number, or one for each block
    std::vector<double> grading = {1.};    ///< last cell width over first: one number, or one for each block
  };

  /// For each axis, the layers of cells in each block along it.
  using BlockLayers = std::array<std::vector<unsigned int>, 3>;

  /// "X", "Y" or "Z".
  std::string axis_name(std::size_t axis);

  /// A grid of blocks, each cut into cells whose widths grow geometrically along each axis.
  /// It takes no memory for the cells until they are asked for.
  class BlockMesh
  {
  public:
    /// Each refinement doubles the cells of each block along each axis. Throws InputError with a key of `Mesh`.
    BlockMesh(std::vector<BlockAxis> given_axes, unsigned int refinements);

    /// An axis that the mesh lacks has one block of one layer.
    BlockLayers block_layers() const;

    /// The coordinates of the vertices along an axis. Those on the edges of blocks are exact.
    std::vector<double> nodes(std::size_t axis) const;

    /// For each layer of cells along an axis, its part of the block's number: the parts of a cell add up to that.
    std::vector<unsigned int> block_offsets(std::size_t axis) const;

  private:
    std::vector<BlockAxis> axes; ///< refined, and with an entry for each block
  };
} // namespace ventcel::mesh
