#pragma once

#include <ventcel/mesh/gmsh_reader.h>
#include <ventcel/mesh/physical_groups.h>

namespace ventcel::mesh
{
  /// A conforming mesh in one piece, whose cells are convex and positively oriented, and whose vertices are all used.
  struct TaggedMesh
  {
    std::vector<Coordinates> vertices;
    std::vector<Cell> cells;
    std::vector<unsigned int> material_ids;            ///< of the cells
    std::map<FaceVertices, unsigned int> boundary_ids; ///< of all boundary faces, by their sorted vertices

    PhysicalGroups cell_groups;
    PhysicalGroups face_groups;

    std::vector<std::string> notes;    ///< how the file was understood
    std::vector<std::string> warnings; ///< what it asks for in vain
  };

  /// In two dimensions the mesh may lie in any coordinate plane, whose axes become x and y.
  /// Throws InputError, with the place of the defect and what to change in Gmsh, if the file is no such mesh.
  TaggedMesh make_tagged_mesh(const GmshFile &file);
} // namespace ventcel::mesh
