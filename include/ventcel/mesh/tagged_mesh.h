#pragma once

#include <ventcel/mesh/cell_list.h>
#include <ventcel/mesh/gmsh_reader.h>
#include <ventcel/mesh/physical_groups.h>

namespace ventcel::mesh
{
  /// A mesh in one piece, with Gmsh's physical groups.
  struct TaggedMesh : CellList
  {
    std::vector<unsigned int> material_ids;            ///< of the cells
    std::map<FaceVertices, unsigned int> boundary_ids; ///< of all boundary faces, by their sorted vertices

    PhysicalGroups cell_groups;
    PhysicalGroups face_groups;

    std::vector<std::string> notes; ///< how the file was understood
    std::vector<std::string>
      inner_groups{}; ///< labels of the named groups of points, lines or surfaces inside the domain
  };

  /// In two dimensions the mesh may lie in any coordinate plane, whose axes become x and y.
  /// Throws InputError, with the place of the defect and what to change in Gmsh, if the file is no such mesh.
  TaggedMesh make_tagged_mesh(const GmshFile &file);
} // namespace ventcel::mesh
