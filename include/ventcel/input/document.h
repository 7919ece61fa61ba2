#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/input/formula.h>
#include <ventcel/input/schema.h>

#include <filesystem>

namespace dealii
{
  class ParameterHandler;
}

namespace ventcel::input
{
  /// Where a key was given its value.
  struct Origin
  {
    std::string place;              ///< "file:line", or a flag of the command line
    std::filesystem::path folder{}; ///< where its relative paths start
    std::size_t file = 0;           ///< counts the files from 1 as they are opened; 0 for the command line
    bool has_value = false;         ///< false if it was set to nothing, which stands for the default
    bool is_implied = false;        ///< see Key::implied_without()
  };

  struct Section
  {
    const SectionKind *kind = nullptr;
    std::string name{};                      ///< as the user first spelled it; empty if it has none
    std::string place{};                     ///< where it was first opened; empty if never
    std::map<std::string, Origin> origins{}; ///< by the declared name of the key

    /// "Material clay".
    std::string title() const;

    /// "Material clay/Porosity".
    std::string path_of(const std::string &key) const;

    /// Null unless this section itself gives the key a value.
    const Origin *origin(const Key &key) const;

    /// Whether a key belongs here: an unnamed section selects nothing.
    bool has(const Key &key) const { return !key.is_selector || !name.empty(); }

    bool inherits(const Key &key) const;
  };

  /// A case as text. A ParameterHandler holds the keys and their values; this adds the places where they were set,
  /// named sections, and names that are found in any letter case.
  class Document
  {
  public:
    /// `shared` must outlive this object. Without it, the document has a handler of its own.
    explicit Document(dealii::ParameterHandler *shared = nullptr);

    /// Each returns the earlier declaration if there is one.
    SectionKind &declare(const std::vector<std::string> &path, const std::string &help, Naming naming);
    Key &declare(SectionKind &kind, Key key);

    /// Takes in the keys that a user's program has declared on the handler.
    void adopt_declarations();

    /// The same declarations on a handler of its own, with nothing set.
    Document blank() const;

    /// The same case on a handler of its own.
    Document copy() const;

    const std::deque<SectionKind> &kinds() const { return *declared; }

    /// The sections in the order of their kinds: the unnamed one, then the named ones in the order of the file.
    std::vector<const Section *> sections() const;

    /// Null if there is no such section. The top level has the empty title.
    const Section *find(std::string_view title) const;

    /// The section and the key of "Section/Key". The key is null if either is unknown.
    std::pair<const Section *, const Key *> locate(const std::string &path) const;

    /// The section with a title as the user typed it. A named one is added if it is new.
    const Section &open(std::string_view title, const std::string &place);

    /// The key that the user means by `name`. Throws InputError, with advice, if the section has none.
    const Key &key(const Section &section, std::string_view name) const;

    /// An empty value restores the default. Throws InputError if the handler refuses the value.
    void set(const Section &section, const Key &key, const std::string &value, Origin origin);

    /// After the last set(): drops the keys of superseded choices, and sets the defaults that depend on other keys.
    void settle();

    /// The section's own value or the default. It is empty where a named section inherits.
    std::string value(const Section &section, const Key &key) const;

    /// The error's message, led by the place and the value of its key.
    std::string explain(const InputError &error) const;

    std::vector<std::filesystem::path> files; ///< the case file, and then its includes
    Names names;
    mutable std::map<std::filesystem::path, std::uint32_t> checksums; ///< of the files that keys have read

    /// Present only while the keys of the mesh and the flow keep their meaning; see Keys::once().
    mutable std::optional<std::map<std::string, std::shared_ptr<const void>>> made_once;

  private:
    std::string default_of(const Key &key) const;
    bool is_set_anywhere(const std::string &path) const;
    void imply_values();
    void store(const Section &section, const Key &key, const std::string &value);

    std::shared_ptr<dealii::ParameterHandler> handler;
    std::unique_ptr<std::deque<SectionKind>> declared = std::make_unique<std::deque<SectionKind>>();
    std::deque<Section> storage;                 ///< a deque keeps references valid
    std::map<std::string, std::size_t> by_title; ///< folded
  };
} // namespace ventcel::input
