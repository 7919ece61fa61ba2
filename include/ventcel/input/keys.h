#pragma once

#include <ventcel/input/schema.h>
#include <ventcel/mesh/block_mesh.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

namespace ventcel::input
{
  /// A material or a boundary whose tags are still the names that the user typed.
  template <typename Region>
  struct Tagged
  {
    Region region;
    std::vector<std::string> tags;
  };

  /// What the keys say one by one, before they are checked against each other and against the mesh file.
  template <int dim>
  struct Draft
  {
    std::array<mesh::BlockAxis, 3> axes;
    unsigned int refinements = 0;
    std::filesystem::path mesh_file;

    Tagged<Material<dim>> material; ///< the one whose section is being read
    Tagged<Boundary<dim>> boundary; ///< the same

    Problem<dim> problem;
    Settings settings;
  };

  /// Every key of a case file. Reading a key writes to `draft`.
  template <int dim>
  Schema declare_keys(Draft<dim> &draft);

  /// The same declarations with nothing to write to, for the work that does not depend on the dimension.
  const Schema &case_schema();
} // namespace ventcel::input
