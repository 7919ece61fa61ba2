#pragma once

#include <ventcel/mesh/polygon.h>
#include <ventcel/mesh/rows.h>
#include <ventcel/modflow/numbering.h>

#include <filesystem>
#include <limits>

namespace ventcel::modflow
{
  /// MODFLOW's cells are called *nodes* here, since not all become cells of the mesh. A *stack* is the nodes above
  /// each other, which have one outline. On a DISU grid each node is a stack.
  struct Node
  {
    unsigned int number = 0; ///< see Numbering
    unsigned int stack = 0;
    unsigned int row_in_file = 0; ///< where its row starts in MODFLOW's JA
    double area = 0;              ///< from before the origin's round-off
    double top = 0;
    double bottom = 0;
    bool is_convertible = false; ///< whether it can hold the water table

    double thickness() const { return top - bottom; }
  };

  /// The nodes of a model, or of a part of it and those next to that, by increasing number.
  struct Grid
  {
    static constexpr unsigned int inactive = std::numeric_limits<unsigned int>::max();
    static constexpr unsigned int elsewhere = inactive - 1; ///< active, but not in the part

    std::string name; ///< of the file

    // Of the whole model.
    Numbering numbering;
    std::size_t n_connections_in_file = 0;
    std::vector<unsigned int> node_of_number; ///< or one of the two constants
    bool has_plain_cells = true; ///< layers of convex triangles and quadrilaterals, which a triangulation can hold

    std::vector<Node> nodes;

    // In the model's own coordinates, with its origin and rotation.
    std::vector<mesh::PlanPoint> corners;
    mesh::Rows<unsigned int> outlines;    ///< for each stack, its corners, counterclockwise
    std::vector<mesh::PlanPoint> centres; ///< for each stack

    /// As MODFLOW's IA and JA. The row of an active node starts with itself. The others have none, and neither have
    /// those next to the part.
    std::vector<unsigned int> row_starts;
    std::vector<unsigned int> connections;

    unsigned int n_nodes() const { return nodes.size(); }
    bool is_active(const unsigned int node) const { return row_starts[node + 1] > row_starts[node]; }
    double volume(const unsigned int node) const { return nodes[node].area * nodes[node].thickness(); }
    unsigned int layer_of(const unsigned int node) const { return nodes[node].number / numbering.per_layer(); }
    bool share_stack(const unsigned int a, const unsigned int b) const { return nodes[a].stack == nodes[b].stack; }
    std::string place(const unsigned int node) const { return numbering.place(nodes[node].number); }

    mesh::Polygon polygon(unsigned int stack) const;

    /// In MODFLOW's stepped layers.
    std::array<double, 3> centre(unsigned int node) const;

    /// The index in `connections` that leads from one node to another, or the end of the node's row if none does.
    unsigned int connection(unsigned int from, unsigned int to) const;
  };

  /// Reads the binary grid file of a flow model. Throws InputError, led by the path, for any other file.
  Grid read_grid(const std::filesystem::path &path);

  /// The chosen nodes, which are active, and without rows, those that they are connected to.
  Grid part_of(const Grid &whole, const std::vector<bool> &is_chosen);
} // namespace ventcel::modflow
