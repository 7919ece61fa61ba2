#include <ventcel/input/listings.h>
#include <ventcel/model/field_values.h>
#include <ventcel/model/validate.h>
#include <ventcel/program/case_keys.h>

namespace ventcel
{
  CaseFile::CaseFile(const std::filesystem::path &path, const std::vector<std::string> &overrides)
    : text(std::make_shared<input::Document>(declared_keys(nullptr)))
  {
    read_case(path, overrides, *text);
    load_data(*text);
  }

  CaseFile::CaseFile(dealii::ParameterHandler &prm, const std::filesystem::path &path,
                     const std::vector<std::string> &overrides)
    : text(std::make_shared<input::Document>(declared_keys(&prm)))
  {
    read_case(path, overrides, *text);
    load_data(*text);
  }

  unsigned int CaseFile::dimension() const
  {
    return read_dimension(*text);
  }

  template <int dim>
  Case<dim> CaseFile::interpret() const
  try
  {
    if (dim != dimension())
      throw InputError("Dimension", "this program needs Dimension = " + std::to_string(dim) + ".");
    Case<dim> setup;
    case_keys(input::Keys::reading(*text), setup);
    validate(setup.problem, setup.settings, [](const InputError &doubt) { throw doubt; });
    return setup;
  }
  catch (const InputError &error)
  {
    throw InputError(explain(error));
  }

  template <int dim>
  Field<dim> CaseFile::formula(const std::string &key) const
  try
  {
    auto [section, declared] = text->locate(key);
    if (declared == nullptr)
      throw std::invalid_argument("ventcel::CaseFile: the case has no key " + key);
    if (section->inherits(*declared))
      section = text->find(section->kind->path.front());
    Field<dim> field;
    input::read_value(*text, *section, input::Key(*declared).required(), text->names,
                      [&](const input::Value &value) { field = transient_field<dim>(value); });
    return field;
  }
  catch (const InputError &error)
  {
    throw InputError(explain(error));
  }

  std::string CaseFile::as_understood() const
  {
    // The default subdomains may give way to a cheaper layout, and named ones may not.
    std::map<std::string, std::string> values = {{"Output/Directory", "."}};
    const input::Keys keys = input::Keys::reading(*text);
    if (!keys.section("Decomposition", "").is_set("Subdomains"))
      values["Decomposition/Subdomains"] = "";
    return "# Written by Ventcel: the case as it was understood.\n" + input::complete_case(*text, values);
  }

  std::string CaseFile::explain(const InputError &error) const
  {
    return text->explain(error);
  }

  template Case<2> CaseFile::interpret() const;
  template Case<3> CaseFile::interpret() const;
  template Field<2> CaseFile::formula(const std::string &) const;
  template Field<3> CaseFile::formula(const std::string &) const;
} // namespace ventcel
