#pragma once

#include <ventcel/mesh/mesh_geometry.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ventcel::mesh
{
  /// What a Gmsh file says about the cells and faces of a mesh.
  struct GmshFile
  {
    struct Element
    {
      std::array<unsigned int, 8> nodes{}; ///< indices into GmshFile::nodes, in Gmsh's order
      unsigned int groups = 0;             ///< an index into GmshFile::group_lists
      unsigned int line = 0;               ///< in the file
    };

    std::string name;
    unsigned int dim = 2;
    std::vector<Coordinates> nodes;

    /// Format 2.2 repeats an element for each physical group that it is in.
    std::vector<Element> cells;
    std::vector<Element> faces;

    std::vector<std::vector<int>> group_lists; ///< numbers of physical groups
    std::map<int, std::string> cell_group_names;
    std::map<int, std::string> face_group_names;
  };

  /// Reads the ASCII formats 2.2 and 4.1. Cells must be first-order quadrilaterals (dim = 2) or hexahedra (dim = 3).
  /// Throws InputError, led by `name` and the line, with what to change in Gmsh.
  GmshFile read_gmsh(std::string_view text, const std::string &name, unsigned int dim);
} // namespace ventcel::mesh
