#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/base/input_error.h>
#include <ventcel/mesh/block_mesh.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>

namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;
}

namespace ventcel
{
  /// A mesh that has been checked but not yet built, so that its size can be judged first.
  template <int dim>
  struct MeshRecipe
  {
    /// For each axis, the layers of cells in each block along it. A mesh file counts as one row of cells.
    mesh::BlockLayers block_layers;

    /// The mesh file's path and a checksum of its bytes; empty and zero for blocks.
    std::filesystem::path file;
    std::uint32_t file_checksum = 0;

    /// Fills an empty triangulation. An active cell's subdomain_id() is its block.
    std::function<void(dealii::Triangulation<dim, dim> &)> build;
  };

  template <int dim>
  struct Case
  {
    MeshRecipe<dim> mesh;
    Problem<dim> problem;
    Settings settings;
  };

  /// A case file with its includes and the command line's overrides. Every member may throw InputError.
  class CaseFile
  {
  public:
    /// Each override is "Section/Key = value".
    CaseFile(const std::filesystem::path &path, const std::vector<std::string> &overrides);

    unsigned int dimension() const;

    /// The meaning of the keys, for dim = dimension().
    template <int dim>
    Case<dim> interpret() const;

    /// A case file with every key, which gives the same run from inside the output folder.
    std::string as_understood() const;

    /// Each key that can change the results, as "Section/Key", with its value in a normal form.
    CaseIdentity identity() const;

    /// This case as it goes on from a stored run, which an earlier release may have begun. A key that the user has not
    /// set keeps the default that it had then, and identity() leaves it out if the stored run did not know it.
    CaseFile resuming(const CaseIdentity &stored) const;

    /// The error's message, led by the file, line and value of its key.
    std::string explain(const InputError &error) const;

    /// A commented case file with every key, which runs as it is.
    static std::string defaults();

    /// The manual's page of keys, in Markdown.
    static std::string key_reference();

    /// The first line of as_understood().
    static std::string signature();

  private:
    struct Contents;
    std::shared_ptr<const Contents> contents;
  };
} // namespace ventcel
