#pragma once

#include <ventcel/mesh/triangulation_declaration.h>

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace ventcel
{
  template <int dim>
  struct Material;

  /// The mesh of a case file: checked but not yet built, so that its size can be judged first.
  template <int dim>
  struct MeshRecipe
  {
    /// Fills an empty triangulation. An active cell's subdomain_id() is its block.
    std::function<void(dealii::Triangulation<dim, dim> &)> build;

    /// For each axis, the layers of cells in each block along it. A mesh file counts as one row of cells.
    std::array<std::vector<unsigned int>, 3> block_layers{};

    /// False for a mesh from a file.
    bool has_blocks = true;

    /// Material::tags and Boundary::tags for the physical names of a mesh file. They throw InputError for others.
    std::function<std::vector<unsigned int>(const std::vector<std::string> &names)> cell_tags{}, face_tags{};

    /// For the user: how a file was understood, and what it asks for in vain.
    std::vector<std::string> notes{}, warnings{};

    /// Like `cell_tags`, for a material with an aperture.
    std::function<std::vector<unsigned int>(const std::vector<std::string> &names)> fracture_tags{};

    /// If set, gives the notes on the groups of inner faces that these materials leave out. Throws InputError where
    /// the case has to allow that.
    std::function<std::vector<std::string>(const std::vector<Material<dim>> &)> pass_over_groups{};
  };
} // namespace ventcel
