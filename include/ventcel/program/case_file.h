#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/mesh/mesh_recipe.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

#include <filesystem>
#include <memory>

namespace dealii
{
  class ParameterHandler;
}

namespace ventcel
{
  namespace input
  {
    class Document;
  }

  /// What a case file means. A program may change any of it before the run.
  template <int dim>
  struct Case
  {
    MeshRecipe<dim> mesh;
    Problem<dim> problem;
    Settings settings;
  };

  /// A case file with its includes and overrides. Every member may throw InputError, which names the file and line.
  ///
  /// \code
  /// dealii::ParameterHandler prm;
  /// double scale = 1;
  /// prm.add_parameter("Scale", scale);
  /// const ventcel::CaseFile file(prm, "site.prm");
  ///
  /// ventcel::Case<2> site = file.interpret<2>();
  /// site.problem.materials[0].source_factor = scale;
  /// dealii::Triangulation<2> triangulation;
  /// site.mesh.build(triangulation);
  /// const ventcel::Results results = ventcel::Simulation<2>(triangulation, site.problem, site.settings).run();
  /// \endcode
  class CaseFile
  {
  public:
    /// Each override is "Section/Key = value".
    CaseFile(const std::filesystem::path &path, const std::vector<std::string> &overrides = {});

    /// Declares Ventcel's keys on `prm`, beside those that it already has, and sets them all from the file. The handler
    /// must be outside all subsections, must outlive this object, and serves one case file at a time.
    CaseFile(dealii::ParameterHandler &prm, const std::filesystem::path &path,
             const std::vector<std::string> &overrides = {});

    unsigned int dimension() const;

    /// The meaning of Ventcel's keys, for dim = dimension().
    template <int dim>
    Case<dim> interpret() const;

    /// The value of "Section/Key" as a formula in space and time, with the names that the case defines.
    /// Throws std::invalid_argument if no such key is declared.
    template <int dim>
    Field<dim> formula(const std::string &key) const;

    /// A case file with every key, which gives the same run from inside the output folder.
    std::string as_understood() const;

    /// The error's message, led by the file, line and value of its key.
    std::string explain(const InputError &error) const;

    /// For Ventcel's own use.
    explicit CaseFile(std::shared_ptr<input::Document> read)
      : text(std::move(read))
    {
    }

    /// For Ventcel's own use.
    input::Document &document() const { return *text; }

  private:
    std::shared_ptr<input::Document> text;
  };
} // namespace ventcel
