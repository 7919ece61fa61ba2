#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace ventcel::modflow
{
  /// Of Grid::indices(), in formulas and in the fields.
  constexpr std::array<const char *, 3> index_names = {"layer", "row", "column"};

  /// MODFLOW's cells are called *nodes* here, since not all become cells of the mesh. They are numbered from 0, layer
  /// by layer from the top. A *stack* is the nodes above each other. A DISV grid has one row, with a column per stack.
  struct Grid
  {
    std::string name; ///< of the file

    unsigned int n_layers = 0;
    unsigned int n_rows = 0;
    unsigned int n_columns = 0;

    /// Stack s has the polygon of corners[polygons[i]], counterclockwise, for i from polygon_starts[s].
    std::vector<std::array<double, 2>> corners; ///< moved and rotated to the model's own coordinates
    std::vector<unsigned int> polygon_starts;
    std::vector<unsigned int> polygons;
    std::vector<double> areas; ///< for each stack

    std::vector<double> elevations; ///< the top of each stack, and then the bottom of each node

    /// MODFLOW's IA and JA. The row of an active node starts with itself; an inactive one has none.
    std::vector<unsigned int> row_starts;
    std::vector<unsigned int> connections;

    std::vector<bool> is_convertible; ///< for each node: whether it can hold the water table

    unsigned int n_stacks() const { return n_rows * n_columns; }
    unsigned int n_nodes() const { return n_layers * n_stacks(); }
    unsigned int stack_of(const unsigned int node) const { return node % n_stacks(); }
    unsigned int layer_of(const unsigned int node) const { return node / n_stacks(); }
    bool is_active(const unsigned int node) const { return row_starts[node + 1] > row_starts[node]; }
    double top(const unsigned int node) const { return elevations[node]; }
    double thickness(const unsigned int node) const { return top(node) - elevations[node + n_stacks()]; }
    double volume(const unsigned int node) const { return areas[stack_of(node)] * thickness(node); }

    /// The index in `connections` that leads from one node to another, or the end of the node's row if none does.
    unsigned int connection(unsigned int from, unsigned int to) const;

    /// The layer, the row and the column, from 1.
    std::array<unsigned int, 3> indices(unsigned int node) const;

    /// "layer 1, row 2, column 3", for messages.
    std::string place(unsigned int node) const;
  };

  /// Reads the binary grid file of a DIS or DISV flow model. Throws InputError, led by the path, for any other file.
  Grid read_grid(const std::filesystem::path &path);
} // namespace ventcel::modflow
