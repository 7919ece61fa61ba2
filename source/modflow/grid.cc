#include <ventcel/modflow/grid.h>

#include <algorithm>
#include <unordered_map>

namespace ventcel::modflow
{
  namespace
  {
    /// Gives a part the stacks that its nodes have in the whole grid, under new numbers.
    void take_stacks(Grid &part, const Grid &whole)
    {
      std::unordered_map<unsigned int, unsigned int> stacks, corners;
      for (Node &node : part.nodes)
      {
        if (stacks.try_emplace(node.stack, stacks.size()).second)
        {
          std::vector<unsigned int> outline;
          for (const unsigned int corner : whole.outlines[node.stack])
          {
            if (corners.try_emplace(corner, corners.size()).second)
              part.corners.push_back(whole.corners[corner]);
            outline.push_back(corners[corner]);
          }
          part.outlines.push_back(outline);
          part.centres.push_back(whole.centres[node.stack]);
        }
        node.stack = stacks[node.stack];
      }
    }
  } // namespace

  mesh::Polygon Grid::polygon(const unsigned int stack) const
  {
    mesh::Polygon points;
    points.reserve(outlines[stack].size());
    for (const unsigned int corner : outlines[stack])
      points.push_back(corners[corner]);
    return points;
  }

  std::array<double, 3> Grid::centre(const unsigned int node) const
  {
    const auto [x, y] = centres[nodes[node].stack];
    return {x, y, (nodes[node].top + nodes[node].bottom) / 2};
  }

  unsigned int Grid::connection(const unsigned int from, const unsigned int to) const
  {
    const auto end = connections.begin() + row_starts[from + 1];
    const auto found = std::lower_bound(connections.begin() + row_starts[from] + (is_active(from) ? 1 : 0), end, to);
    return (found != end && *found == to ? found : end) - connections.begin();
  }

  Grid part_of(const Grid &whole, const std::vector<bool> &is_chosen)
  {
    std::vector<unsigned int> needed;
    for (unsigned int node = 0; node < whole.n_nodes(); ++node)
      if (is_chosen[node])
        needed.insert(needed.end(), whole.connections.begin() + whole.row_starts[node],
                      whole.connections.begin() + whole.row_starts[node + 1]);
    std::sort(needed.begin(), needed.end());
    needed.erase(std::unique(needed.begin(), needed.end()), needed.end());

    Grid part;
    part.name = whole.name;
    part.numbering = whole.numbering;
    part.n_connections_in_file = whole.n_connections_in_file;
    part.node_of_number = whole.node_of_number;
    part.has_plain_cells = whole.has_plain_cells;
    part.row_starts = {0};
    for (unsigned int &node : part.node_of_number)
      node = node == Grid::inactive ? node : Grid::elsewhere;
    for (const unsigned int node : needed)
    {
      if (is_chosen[node])
        part.node_of_number[whole.nodes[node].number] = part.nodes.size();
      for (unsigned int i = whole.row_starts[node]; i < whole.row_starts[node + 1] && is_chosen[node]; ++i)
        part.connections.push_back(std::lower_bound(needed.begin(), needed.end(), whole.connections[i]) -
                                   needed.begin());
      part.row_starts.push_back(part.connections.size());
      part.nodes.push_back(whole.nodes[node]);
    }
    take_stacks(part, whole);
    return part;
  }
} // namespace ventcel::modflow
