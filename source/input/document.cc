#include <ventcel/base/words.h>
#include <ventcel/input/document.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/value.h>

#include <algorithm>

namespace ventcel::input
{
  namespace
  {
    const KeyDeclaration *find_key(const SectionDeclaration &section, const std::string_view name)
    {
      const std::string typed = folded(replaced(name, "_", " "));
      const auto key = std::find_if(section.keys.begin(), section.keys.end(),
                                    [&](const KeyDeclaration &known) { return folded(known.name) == typed; });
      return key == section.keys.end() ? nullptr : &*key;
    }

    template <typename Declaration>
    std::vector<std::string> names_of(const std::vector<Declaration> &declarations)
    {
      std::vector<std::string> names;
      for (const Declaration &declaration : declarations)
        if (!declaration.name.empty())
          names.push_back(declaration.name);
      return names;
    }

    std::string advice(const std::string_view word, const std::string &kind, const std::vector<std::string> &names)
    {
      const std::string nearest = suggestion(word, names);
      return nearest.empty() ? " The " + kind + " are: " + joined(names, ", ") + "." : nearest;
    }

    std::string whereabouts(const std::string &title)
    {
      return title.empty() ? "outside all sections" : "in the section " + in_quotes(title);
    }

    /// A decimal comma splits a number in two, and the mistake that follows can look like any other.
    std::string comma_hint(const std::string_view value, const std::string &cause)
    {
      if (cause.find("comma") == std::string::npos)
        for (std::size_t i = 1; i + 1 < value.size(); ++i)
          if (value[i] == ',' && is_digit(value[i - 1]) && is_digit(value[i + 1]))
            return " Decimals take a point, not a comma.";
      return "";
    }
  } // namespace

  std::string Section::title() const
  {
    return name.empty() ? declaration->name : declaration->name + " " + name;
  }

  std::string Section::path_of(const std::string &key) const
  {
    return declaration->name.empty() ? key : title() + "/" + key;
  }

  const Entry *Section::find(const std::string &key) const
  {
    const auto entry = entries.find(key);
    return entry == entries.end() || entry->second.value.empty() ? nullptr : &entry->second;
  }

  const std::string &Section::value(const KeyDeclaration &key) const
  {
    static const std::string inherited;
    if (const Entry *entry = find(key.name))
      return entry->value;
    return inherits(key) ? inherited : key.default_value;
  }

  void Section::read(const KeyDeclaration &key, const Constants &constants,
                     const std::function<void(const Value &)> &reader) const
  {
    const Entry *entry = find(key.name);
    const std::filesystem::path folder = entry != nullptr ? entry->folder : std::filesystem::path();
    try
    {
      if (!value(key).empty())
        reader(Value(value(key), constants, folder));
    }
    catch (const InputError &error)
    {
      throw InputError(path_of(key.name), error.what() + comma_hint(value(key), error.what()));
    }
  }

  Document::Document(const Schema &declarations, std::string file_name)
    : schema(&declarations)
    , case_file(std::move(file_name))
  {
    for (const SectionDeclaration &section : declarations)
    {
      by_title[folded(section.name)] = storage.size();
      storage.push_back({&section, "", "", {}});
    }
  }

  Section &Document::open(const std::string_view title, const std::string &place)
  {
    if (const auto known = by_title.find(folded(title)); known != by_title.end())
    {
      Section &section = storage[known->second];
      if (section.place.empty())
        section.place = place;
      return section;
    }

    const std::string spaced = single_spaced(title);
    const std::string kind = spaced.substr(0, spaced.find(' '));
    const Section *unnamed = find(kind);
    if (unnamed == nullptr)
      throw InputError("unknown section " + in_quotes(spaced) + "." + advice(kind, "sections", names_of(*schema)));
    if (!unnamed->declaration->may_be_named)
      throw InputError("unknown section " + in_quotes(spaced) + ": " + unnamed->title() + " takes no name.");

    const std::string name = spaced.substr(kind.size() + 1);
    if (name.size() > limits::name_length)
      throw InputError("the name is longer than the limit of " + std::to_string(limits::name_length) + " characters.");
    if (storage.size() - schema->size() == limits::named_sections)
      throw InputError("more than the limit of " + std::to_string(limits::named_sections) + " named sections.");
    by_title[folded(title)] = storage.size();
    return storage.emplace_back(Section{unnamed->declaration, name, place, {}});
  }

  const Section *Document::find(const std::string_view title) const
  {
    const auto known = by_title.find(folded(title));
    return known == by_title.end() ? nullptr : &storage[known->second];
  }

  const KeyDeclaration &Document::declaration(const Section &section, const std::string_view name) const
  {
    if (const KeyDeclaration *key = find_key(*section.declaration, name))
    {
      if (!section.has(*key))
        throw InputError(key->name + " needs a named section, as in \"subsection " + section.title() +
                         " NAME\". The unnamed one holds whatever the others leave.");
      return *key;
    }

    const std::string unknown = "unknown key " + in_quotes(name) + " " + whereabouts(section.title()) + ".";
    for (const SectionDeclaration &other : *schema)
      if (find_key(other, name) != nullptr)
        throw InputError(unknown + " It belongs " + whereabouts(other.name) + ".");
    throw InputError(unknown + advice(name, "keys there", names_of(section.declaration->keys)));
  }

  std::vector<const Section *> Document::sections() const
  {
    std::vector<const Section *> ordered;
    for (const SectionDeclaration &kind : *schema)
      for (const Section &section : storage)
        if (section.declaration == &kind)
          ordered.push_back(&section);
    return ordered;
  }

  std::string Document::explain(const InputError &error) const
  {
    const std::string &path = error.key();
    if (path.empty())
      return error.what();

    const auto place_of = [&](const Section &section) { return section.place.empty() ? case_file : section.place; };
    if (const Section *section = find(path))
      return place_of(*section) + ": " + error.what();

    const std::size_t slash = path.rfind('/');
    const Section *section = find(slash == std::string::npos ? "" : path.substr(0, slash));
    const KeyDeclaration *key = section != nullptr ? find_key(*section->declaration, path.substr(slash + 1)) : nullptr;
    if (key == nullptr)
      return case_file + ": " + error.what();

    const Section &source = section->inherits(*key) ? *find(section->declaration->name) : *section;
    if (const Entry *entry = source.find(key->name))
      return entry->place + ": " + source.path_of(key->name) + " = " + in_quotes(entry->value) +
             (&source == section ? "" : " (inherited by " + section->title() + ")") + ": " + error.cause();
    return place_of(*section) + ": " + section->path_of(key->name) +
           (key->default_value.empty() ? " (not set)" : " = " + in_quotes(key->default_value) + " (the default)") +
           ": " + error.cause();
  }
} // namespace ventcel::input
