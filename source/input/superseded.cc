#include <ventcel/base/words.h>
#include <ventcel/input/superseded.h>

namespace ventcel::input
{
  namespace
  {
    bool is_override(const Entry &entry)
    {
      return entry.place == "--set";
    }

    /// The value that the command line gives to a key, folded; empty where it restores the default.
    std::optional<std::string> overridden(const Document &document, const std::string &title, const std::string &key)
    {
      const std::map<std::string, Entry> &entries = document.find(title)->entries;
      const auto entry = entries.find(key);
      return entry != entries.end() && is_override(entry->second) ? std::optional(folded(entry->second.value))
                                                                  : std::nullopt;
    }

    /// Removes what files gave to these keys, in all sections of a kind.
    void drop(Document &document, const std::string &kind, const std::vector<std::string> &keys)
    {
      for (const Section *section : document.sections())
        for (const std::string &key : keys)
          if (const Entry *entry = section->declaration->name == kind ? section->find(key) : nullptr;
              entry && !is_override(*entry))
            document.open(section->title(), section->place).entries.erase(key);
    }
  } // namespace

  void drop_superseded_keys(Document &document)
  {
    const auto is_given = [&](const std::string &title, const std::string &key)
    { return !overridden(document, title, key).value_or("").empty(); };

    if (const auto transmission = overridden(document, "Schwarz", "Transmission"); transmission == "manual")
      drop(document, "Schwarz", {"Parameters"});
    else if (transmission)
      drop(document, "Schwarz", {"Alpha", "Beta"});

    if (const auto model = overridden(document, "Flow", "Model"); model == "darcy")
      drop(document, "Material", {"Velocity"});
    else if (model)
    {
      drop(document, "Material", {"Conductivity"});
      drop(document, "Boundary", {"Head"});
    }

    if (is_given("Reference", "Single domain steps"))
      drop(document, "Reference", {"Concentration", "Flux"});
    if (is_given("Reference", "Concentration") || is_given("Reference", "Flux"))
      drop(document, "Reference", {"Single domain steps"});

    if (is_given("Mesh", "File"))
      drop(document, "Mesh",
           {"X", "X cells", "X grading", "Y", "Y cells", "Y grading", "Z", "Z cells", "Z grading", "Refinements"});
  }
} // namespace ventcel::input
