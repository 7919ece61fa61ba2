#pragma once

#include <ventcel/mesh/mesh_geometry.h>

#include <map>
#include <string>
#include <vector>

namespace ventcel::mesh
{
  /// What a Gmsh file says about a mesh, in whatever format.
  struct GmshFile
  {
    /// Its vertices are indices into `nodes`.
    struct Element : Cell
    {
      unsigned int groups = 0; ///< an index into `group_lists`
      unsigned int place = 0;  ///< the line, or the byte of a binary file
    };

    std::string name;
    unsigned int dim = 2; ///< of the case, and so of the cells
    bool is_binary = false;
    bool is_periodic = false;
    std::vector<Coordinates> nodes;

    /// By dimension. The formats 1 and 2 repeat an element for each physical group that it is in.
    std::array<std::vector<Element>, 4> elements;

    std::vector<std::vector<int>> group_lists;             ///< numbers of physical groups
    std::array<std::map<int, std::string>, 4> group_names; ///< by dimension and number

    /// The start of a message about this place.
    std::string at(const unsigned int place) const
    {
      return name + (is_binary ? ", byte " : ":") + std::to_string(place) + ": ";
    }
  };
} // namespace ventcel::mesh
