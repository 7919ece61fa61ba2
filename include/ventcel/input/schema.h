#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ventcel::input
{
  class Value;

  /// How two values of a key are compared, to tell whether they describe the same case.
  enum class Comparison
  {
    formulas, ///< whatever the spacing, the letter case and the spelling of numbers
    choice,   ///< whatever the letter case and the hyphens
    names,    ///< a list of names, whatever their letter case
    file,     ///< by the file's contents
    none      ///< the key does not change the results
  };

  /// All that is known about a key. Reading, checking and every listing come from this.
  struct KeyDeclaration
  {
    std::string name;
    std::string default_value;
    std::string help; ///< Markdown, with the key's symbol and units

    /// Stores the meaning of a value, which is never empty.
    std::function<void(const Value &)> read;

    Comparison comparison = Comparison::formulas;
    bool selects = false; ///< it picks the cells or faces of a named section, and is not inherited
    std::string example;  ///< for the sample case file, where the default would not do

    /// The default of an earlier release, or what it did before the key existed. A resumed run keeps it.
    std::string former_default{};
  };

  struct SectionDeclaration
  {
    std::string name; ///< empty for the keys outside all sections
    std::string help;
    bool may_be_named = false; ///< as in `Material clay`
    std::vector<KeyDeclaration> keys;
  };

  /// The sections of a case file, starting with the top level.
  using Schema = std::vector<SectionDeclaration>;
} // namespace ventcel::input
