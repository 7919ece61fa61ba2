#pragma once

#include <deque>
#include <string>
#include <vector>

namespace ventcel::input
{
  /// How two values of a key are compared, to tell whether they describe the same case.
  enum class Comparison
  {
    formulas,    ///< whatever the spacing, the letter case and the spelling of numbers
    definitions, ///< the same, but with the names of constants left as they are
    choice,      ///< whatever the letter case and the hyphens
    names,       ///< a list of names, whatever their letter case
    file,        ///< by the file's contents
    text,        ///< as it is typed
    none         ///< the key does not change the results
  };

  /// A key of the ParameterHandler, with what that cannot say about it. Other keys are named by "Section/Key".
  struct Key
  {
    std::string name{};
    std::string default_value{};
    std::string help{}; ///< Markdown, with the key's symbol and units
    Comparison comparison = Comparison::formulas;
    bool is_selector = false;
    bool is_required = false;
    std::string example{};
    std::string former_default{};
    std::vector<std::pair<std::string, std::string>> other_defaults{};
    std::vector<std::pair<std::string, std::vector<std::string>>> choices{};
    std::string implied_value{};
    std::vector<std::string> alternatives{};
    std::vector<std::string> words{}; ///< of a choice, for its Patterns::Selection

    Key &compared_as(Comparison how);

    /// It picks the cells or faces of a named section, and is not inherited.
    Key &selector();

    /// Each section must set it.
    Key &required();

    /// The value in the sample case file, where the default would not do.
    Key &such_as(std::string value);

    /// The default of an earlier release, or what that did before the key existed. A resumed run keeps it.
    Key &formerly(std::string value);

    /// The default is `value` where the other key is set.
    Key &default_with(std::string other, std::string value);

    /// It counts as set to `value` while no section sets one of the `others`.
    Key &implied_without(std::vector<std::string> others, std::string value);

    /// It has an effect only while the other key has one of these values, where "" stands for none. If the command
    /// line chooses another, the file's value is dropped, and not refused as idle.
    Key &belongs_to(std::string other, std::vector<std::string> values);
  };

  enum class Naming
  {
    none,
    optional, ///< `Material clay` inherits from `Material`
    required  ///< there is `Well east`, but no `Well`
  };

  struct SectionKind
  {
    std::vector<std::string> path; ///< in the ParameterHandler; empty outside all sections
    std::string help;
    Naming naming = Naming::none;
    std::deque<Key> keys;
  };
} // namespace ventcel::input
