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
    PhysicalGroups inner_face_groups; ///< the same groups, with the ids of `inner_ids`

    std::vector<std::string> notes; ///< how the file was understood

    /// The labels of the named groups inside the domain whose dimension is lower than the faces'.
    std::vector<std::string> inner_groups{};

    std::map<FaceVertices, unsigned int> inner_ids{}; ///< of the inner faces that are in a group
    std::map<int, std::string> stray_elements{};      ///< by group: where the file has an element that is no face
  };

  /// In two dimensions the mesh may lie in any coordinate plane, whose axes become x and y.
  /// Throws InputError, with the place of the defect and what to change in Gmsh, if the file is no such mesh.
  TaggedMesh make_tagged_mesh(const GmshFile &file);
} // namespace ventcel::mesh
