#include <ventcel/base/decoding.h>
#include <ventcel/input/case.h>
#include <ventcel/input/interpretation.h>
#include <ventcel/input/keys.h>
#include <ventcel/input/listings.h>
#include <ventcel/input/prm_reader.h>
#include <ventcel/input/superseded.h>
#include <ventcel/input/value.h>

namespace ventcel
{
  using input::Document;
  using input::Value;

  namespace
  {
    /// Calls `work`, and leads an InputError from it with the file and line of its key.
    template <typename Work>
    auto with_places(const Document &document, const Work &work)
    {
      try
      {
        return work();
      }
      catch (const InputError &error)
      {
        throw InputError(document.explain(error));
      }
    }

    /// The one default that depends on another key.
    void default_to_materials_with_a_mesh_file(Document &document)
    {
      const input::Entry *file = document.find("Mesh")->find("File");
      if (file != nullptr && document.find("Decomposition")->find("Subdomains") == nullptr)
        document.open("Decomposition", file->place).entries["Subdomains"] = {"materials", file->place, {}};
    }
  } // namespace

  struct CaseFile::Contents
  {
    Contents(const std::filesystem::path &path, const std::vector<std::string> &overrides)
      : document(input::case_schema(), to_utf8(path.string()))
    {
      input::read_prm(path, document);
      for (const std::string &assignment : overrides)
        input::apply_override(assignment, document);
      input::drop_superseded_keys(document);
      default_to_materials_with_a_mesh_file(document);
      with_places(document, [this] { read_top_level(); });
    }

    void read_top_level()
    {
      const input::Section &top = *document.find("");
      top.read(document.declaration(top, "Constants"), {},
               [this](const Value &value) { constants = input::parse_constants(value.text()); });
      top.read(document.declaration(top, "Dimension"), constants,
               [this](const Value &value) { dimension = value.count(2, 3); });
    }

    Document document;
    input::Constants constants;
    unsigned int dimension = 0;
    CaseIdentity stored; ///< of the run that this case resumes
  };

  CaseFile::CaseFile(const std::filesystem::path &path, const std::vector<std::string> &overrides)
    : contents(std::make_shared<const Contents>(path, overrides))
  {
  }

  unsigned int CaseFile::dimension() const
  {
    return contents->dimension;
  }

  template <int dim>
  Case<dim> CaseFile::interpret() const
  {
    if (dim != dimension())
      throw std::invalid_argument("ventcel::CaseFile: the case has dimension " + std::to_string(dimension()));
    return with_places(contents->document,
                       [this] { return input::interpret<dim>(contents->document, contents->constants); });
  }

  std::string CaseFile::as_understood() const
  {
    Document copy = contents->document;
    input::apply_override("Output/Directory = .", copy);
    return signature() + "\n" + input::complete_case(copy);
  }

  CaseIdentity CaseFile::identity() const
  {
    return with_places(contents->document, [this]
                       { return input::comparable_values(contents->document, contents->constants, contents->stored); });
  }

  CaseFile CaseFile::resuming(const CaseIdentity &stored) const
  {
    const auto changed = std::make_shared<Contents>(*contents);
    input::keep_former_defaults(changed->document, changed->constants, stored);
    changed->stored = stored;
    CaseFile file = *this;
    file.contents = changed;
    return file;
  }

  std::string CaseFile::explain(const InputError &error) const
  {
    return contents->document.explain(error);
  }

  std::string CaseFile::defaults()
  {
    return input::sample_case(input::case_schema());
  }

  std::string CaseFile::key_reference()
  {
    return input::reference_page(input::case_schema());
  }

  std::string CaseFile::signature()
  {
    return "# Written by Ventcel: the case as it was understood.";
  }

  template Case<2> CaseFile::interpret() const;
  template Case<3> CaseFile::interpret() const;
} // namespace ventcel
