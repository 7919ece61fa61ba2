#include <ventcel/base/input_error.h>
#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/mesh/block_mesh.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel::mesh
{
  namespace
  {
    std::string key_of(const std::size_t axis, const std::string &suffix)
    {
      return "Mesh/" + axis_name(axis) + suffix;
    }

    template <typename T>
    void give_to_each_block(std::vector<T> &list, const std::size_t n_blocks, const std::string &key)
    {
      if (list.size() != 1 && list.size() != n_blocks)
        throw InputError(key, n_blocks == 1
                                ? "expected one number, because this axis has one block."
                                : "expected one number, or " + std::to_string(n_blocks) + " (one per block).");
      list.resize(n_blocks, T(list.front()));
    }

    /// Vertex i of a block with n cells. The widths are h r^i with r^(n-1) = grading,
    /// so the vertex lies at the fraction (r^i - 1) / (r^n - 1) of the block.
    double node(const BlockAxis &axis, const std::size_t block, const unsigned int i)
    {
      const unsigned int n = axis.cells[block];
      if (i == n)
        return axis.edges[block + 1];
      const double log_ratio = n == 1 ? 0 : std::log(axis.grading[block]) / (n - 1);
      const double fraction = log_ratio == 0 ? double(i) / n : std::expm1(i * log_ratio) / std::expm1(n * log_ratio);
      return axis.edges[block] + fraction * (axis.edges[block + 1] - axis.edges[block]);
    }

    /// Counts in floating point, which cannot overflow here.
    void check_size(const std::vector<BlockAxis> &axes, const unsigned int refinements)
    {
      std::vector<double> cells;
      std::vector<double> blocks;
      for (const BlockAxis &axis : axes)
      {
        cells.push_back(std::accumulate(axis.cells.begin(), axis.cells.end(), 0.));
        blocks.push_back(axis.cells.size());
      }
      const auto product = [](const std::vector<double> &counts)
      { return std::accumulate(counts.begin(), counts.end(), 1., std::multiplies<>()); };
      const auto largest = [](const std::vector<double> &counts)
      { return std::max_element(counts.begin(), counts.end()) - counts.begin(); };

      if (product(blocks) > limits::subdomains)
        throw InputError(key_of(largest(blocks), ""), "the mesh would have " + rounded_text(product(blocks), 9) +
                                                        " blocks; the limit is " + std::to_string(limits::subdomains) +
                                                        ".");
      const double refined = std::ldexp(product(cells), refinements * axes.size());
      if (refined > limits::cells)
        throw InputError(product(cells) > limits::cells ? key_of(largest(cells), " cells") : "Mesh/Refinements",
                         "the mesh would have " + rounded_text(refined, 9) + " cells; the limit is " +
                           std::to_string(limits::cells) + ".");
    }

    /// A cell's width must stand out from the rounding of its coordinates, and its volume must not underflow.
    void check_widths(const BlockAxis &axis, const std::size_t direction)
    {
      for (std::size_t block = 0; block < axis.cells.size(); ++block)
      {
        const unsigned int n = axis.cells[block];
        const double left = axis.edges[block];
        const double right = axis.edges[block + 1];
        const double magnitude = std::max(std::abs(left), std::abs(right));
        const double width = std::min(node(axis, block, 1) - left, right - node(axis, block, n - 1));
        if (magnitude > 1e50)
          throw InputError(key_of(direction, ""), "coordinates beyond 1e50 are too large. Choose another unit.");
        if (!(width > std::max(1e-13 * magnitude, 1e-50)))
          throw InputError(key_of(direction, axis.grading[block] == 1 ? "" : " grading"),
                           "between " + exact_text(left) + " and " + exact_text(right) +
                             ", the narrowest cell is too thin for double precision.");
      }
    }
  } // namespace

  std::string axis_name(const std::size_t axis)
  {
    return {static_cast<char>('X' + axis)};
  }

  BlockMesh::BlockMesh(std::vector<BlockAxis> given_axes, const unsigned int refinements)
    : axes(std::move(given_axes))
  {
    for (std::size_t d = 0; d < axes.size(); ++d)
    {
      give_to_each_block(axes[d].cells, axes[d].edges.size() - 1, key_of(d, " cells"));
      give_to_each_block(axes[d].grading, axes[d].edges.size() - 1, key_of(d, " grading"));
    }
    check_size(axes, refinements);
    for (std::size_t d = 0; d < axes.size(); ++d)
    {
      for (unsigned int &cells : axes[d].cells)
        cells <<= refinements;
      check_widths(axes[d], d);
    }
  }

  BlockLayers BlockMesh::block_layers() const
  {
    BlockLayers layers = {{{1}, {1}, {1}}};
    for (std::size_t d = 0; d < axes.size(); ++d)
      layers[d] = axes[d].cells;
    return layers;
  }

  std::vector<double> BlockMesh::nodes(const std::size_t axis) const
  {
    std::vector<double> coordinates = {axes[axis].edges.front()};
    for (std::size_t block = 0; block < axes[axis].cells.size(); ++block)
      for (unsigned int i = 1; i <= axes[axis].cells[block]; ++i)
        coordinates.push_back(node(axes[axis], block, i));
    return coordinates;
  }

  std::vector<unsigned int> BlockMesh::block_offsets(const std::size_t axis) const
  {
    std::size_t stride = 1;
    for (std::size_t faster = 0; faster < axis; ++faster)
      stride *= axes[faster].cells.size();

    std::vector<unsigned int> offsets;
    for (std::size_t block = 0; block < axes[axis].cells.size(); ++block)
      offsets.insert(offsets.end(), axes[axis].cells[block], block * stride);
    return offsets;
  }
} // namespace ventcel::mesh
