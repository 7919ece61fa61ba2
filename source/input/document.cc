#include <ventcel/base/assert.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/input/document.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/value.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/property_tree/xml_parser.hpp>

#include <algorithm>
#include <sstream>

namespace ventcel::input
{
  namespace
  {
    /// The handler has only those keys of a named section that are set, with this in place of their help.
    constexpr const char *help_of_named = "See the section without a name.";

    /// Keeps a handler inside a section while it lives.
    class Inside
    {
    public:
      Inside(dealii::ParameterHandler &prm, const std::vector<std::string> &path)
        : handler(prm)
        , depth(path.size())
      {
        for (const std::string &title : path)
          handler.enter_subsection(title);
      }
      Inside(const Inside &) = delete;

      ~Inside()
      {
        for (; depth > 0; --depth)
          handler.leave_subsection();
      }

    private:
      dealii::ParameterHandler &handler;
      std::size_t depth;
    };

    std::vector<std::string> handler_path(const Section &section)
    {
      return section.name.empty() ? section.kind->path : std::vector{section.title()};
    }

    const Key *find_key(const SectionKind &kind, const std::string_view name)
    {
      const auto plain = [](const std::string_view text) { return folded(replaced(text, "_", " ")); };
      const auto is_exact = [&](const Key &key) { return key.name == name; };
      auto key = std::find_if(kind.keys.begin(), kind.keys.end(), is_exact);
      if (key == kind.keys.end())
        key = std::find_if(kind.keys.begin(), kind.keys.end(),
                           [&](const Key &known) { return plain(known.name) == plain(name); });
      return key == kind.keys.end() ? nullptr : &*key;
    }

    /// Any number may be a formula in the constants, for which deal.II has no pattern.
    std::unique_ptr<dealii::Patterns::PatternBase> pattern_of(const Key &key)
    {
      if (key.words.empty())
        return std::make_unique<dealii::Patterns::Anything>();
      return std::make_unique<dealii::Patterns::Selection>(joined(key.words, "|"));
    }

    /// A Selection knows one spelling of each word.
    std::string spelled_as_declared(const Key &key, const std::string &value)
    {
      Choices<std::string> spellings;
      for (const std::string &word : key.words)
        spellings.emplace_back(word, word);
      return key.words.empty() ? value : Value(value, {}, {}).choice(spellings);
    }

    std::string advice(const std::string_view word, const std::string &what, const std::vector<std::string> &names)
    {
      const std::string nearest = suggestion(word, names);
      return nearest.empty() ? " The " + what + " are: " + joined(names, ", ") + "." : nearest;
    }

    std::string whereabouts(const std::string &title)
    {
      return title.empty() ? "outside all sections" : "in the section " + in_quotes(title);
    }

    /// In the handler's XML, all but letters and digits is written as "_" and two hexadecimal digits.
    std::string demangled(const std::string &tag)
    {
      std::string name;
      for (std::size_t i = 0; i < tag.size(); i += tag[i] == '_' ? 3 : 1)
        name += tag[i] == '_' ? static_cast<char>(std::stoi(tag.substr(i + 1, 2), nullptr, 16)) : tag[i];
      return name;
    }

    /// Calls `found(path, key)` for each key under a node of that XML.
    template <typename Found>
    void for_each_entry(const boost::property_tree::ptree &node, std::vector<std::string> path, const Found &found)
    {
      for (const auto &[tag, child] : node)
        if (child.count("value") > 0)
          found(path, Key{demangled(tag), child.template get<std::string>("default_value"),
                          child.template get<std::string>("documentation"), Comparison::text});
        else if (child.count("alias") == 0)
        {
          path.push_back(demangled(tag));
          for_each_entry(child, path, found);
          path.pop_back();
        }
    }
  } // namespace

  std::string Section::title() const
  {
    return joined(kind->path, "/") + (name.empty() ? "" : " " + name);
  }

  std::string Section::path_of(const std::string &key) const
  {
    return kind->path.empty() ? key : title() + "/" + key;
  }

  const Origin *Section::origin(const Key &key) const
  {
    const auto found = origins.find(key.name);
    return found != origins.end() && found->second.has_value ? &found->second : nullptr;
  }

  bool Section::inherits(const Key &key) const
  {
    return kind->naming == Naming::optional && !name.empty() && !key.is_selector && origin(key) == nullptr;
  }

  Document::Document(dealii::ParameterHandler *shared)
    : handler(shared != nullptr ? std::shared_ptr<dealii::ParameterHandler>(shared, [](auto *) {})
                                : std::make_shared<dealii::ParameterHandler>())
  {
  }

  SectionKind &Document::declare(const std::vector<std::string> &path, const std::string &help, const Naming naming)
  {
    for (SectionKind &kind : *declared)
      if (kind.path == path)
        return kind;
    if (path.size() > 1)
      declare({path.begin(), path.end() - 1}, "", Naming::none);
    by_title[folded(joined(path, "/"))] = storage.size();
    storage.push_back({&declared->emplace_back(SectionKind{path, help, naming, {}})});
    return declared->back();
  }

  Key &Document::declare(SectionKind &kind, Key key)
  {
    for (Key &known : kind.keys)
      if (known.name == key.name)
        return known;
    const Inside inside(*handler, kind.path);
    handler->declare_entry(key.name, key.default_value, *pattern_of(key), key.help);
    return kind.keys.emplace_back(std::move(key));
  }

  void Document::adopt_declarations()
  {
    std::stringstream xml;
    handler->print_parameters(xml, dealii::ParameterHandler::XML | dealii::ParameterHandler::KeepDeclarationOrder);
    boost::property_tree::ptree tree;
    boost::property_tree::read_xml(xml, tree);
    for_each_entry(tree.get_child("ParameterHandler"), {},
                   [this](const std::vector<std::string> &path, const Key &key)
                   {
                     if (key.help == help_of_named)
                       return;
                     std::deque<Key> &keys = declare(path, "", Naming::none).keys;
                     if (std::none_of(keys.begin(), keys.end(), [&](const Key &own) { return own.name == key.name; }))
                       keys.push_back(key);
                   });
  }

  Document Document::blank() const
  {
    Document copy;
    for (const SectionKind &kind : kinds())
      for (SectionKind &same = copy.declare(kind.path, kind.help, kind.naming); same.keys.size() < kind.keys.size();)
        copy.declare(same, kind.keys[same.keys.size()]);
    return copy;
  }

  Document Document::copy() const
  {
    Document same = blank();
    for (const Section &section : storage)
    {
      const Section &twin =
        section.place.empty() ? *same.find(section.title()) : same.open(section.title(), section.place);
      for (const Key &key : twin.kind->keys)
        if (const auto origin = section.origins.find(key.name); origin != section.origins.end())
          same.set(twin, key, origin->second.has_value ? value(section, key) : "", origin->second);
    }
    same.files = files;
    same.names = names;
    same.checksums = checksums;
    same.settle();
    return same;
  }

  std::vector<const Section *> Document::sections() const
  {
    std::vector<const Section *> ordered;
    for (const SectionKind &kind : kinds())
      for (const Section &section : storage)
        if (section.kind == &kind && (kind.naming != Naming::required || !section.name.empty()))
          ordered.push_back(&section);
    return ordered;
  }

  const Section *Document::find(const std::string_view title) const
  {
    const auto known = by_title.find(folded(title));
    return known == by_title.end() ? nullptr : &storage[known->second];
  }

  std::pair<const Section *, const Key *> Document::locate(const std::string &path) const
  {
    const std::size_t slash = path.rfind('/');
    const Section *section = find(slash == std::string::npos ? "" : path.substr(0, slash));
    return {section, section != nullptr ? find_key(*section->kind, path.substr(slash + 1)) : nullptr};
  }

  const Section &Document::open(const std::string_view title, const std::string &place)
  {
    const std::string spaced = single_spaced(title);
    if (const auto known = by_title.find(folded(title)); known != by_title.end())
    {
      Section &section = storage[known->second];
      if (section.kind->naming == Naming::required && section.name.empty())
        throw InputError("this section needs a name, as in " + in_quotes(section.title() + " NAME") + ".");
      if (section.place.empty())
        section.place = place;
      return section;
    }

    const std::string word = spaced.substr(0, spaced.find(' '));
    const Section *unnamed = find(word);
    if (unnamed == nullptr)
    {
      std::vector<std::string> titles;
      for (const SectionKind &kind : kinds())
        if (!kind.path.empty())
          titles.push_back(joined(kind.path, "/"));
      throw InputError("unknown section " + in_quotes(spaced) + "." + advice(word, "sections", titles));
    }
    if (unnamed->kind->naming == Naming::none)
      throw InputError("unknown section " + in_quotes(spaced) + ": " + unnamed->title() + " takes no name.");

    const std::string name = spaced.substr(word.size() + 1);
    if (name.size() > limits::name_length)
      throw InputError("the name is longer than the limit of " + std::to_string(limits::name_length) + " characters.");
    if (storage.size() - kinds().size() == limits::named_sections)
      throw InputError("more than the limit of " + std::to_string(limits::named_sections) + " named sections.");
    by_title[folded(title)] = storage.size();
    return storage.emplace_back(Section{unnamed->kind, name, place});
  }

  const Key &Document::key(const Section &section, const std::string_view name) const
  {
    if (const Key *known = find_key(*section.kind, name))
    {
      if (!section.has(*known))
        throw InputError(known->name + " needs a named section, as in \"subsection " + section.title() +
                         " NAME\". The unnamed one holds whatever the others leave.");
      return *known;
    }

    const std::string unknown = "unknown key " + in_quotes(name) + " " + whereabouts(section.title()) + ".";
    std::vector<std::string> homes;
    for (const SectionKind &other : kinds())
      if (find_key(other, name) != nullptr)
        homes.push_back(whereabouts(joined(other.path, "/")));
    if (!homes.empty())
      throw InputError(unknown + " It belongs " + joined(homes, " or ") + ".");
    std::vector<std::string> known_keys;
    for (const Key &known : section.kind->keys)
      known_keys.push_back(known.name);
    throw InputError(unknown + advice(name, "keys there", known_keys));
  }

  void Document::store(const Section &section, const Key &key, const std::string &value)
  {
    const Inside inside(*handler, handler_path(section));
    if (!section.name.empty())
      handler->declare_entry(key.name, key.default_value, *pattern_of(key), help_of_named);
    try
    {
      handler->set(key.name, spelled_as_declared(key, value));
    }
    catch (const InputError &error)
    {
      throw InputError(section.path_of(key.name) + ": " + error.what());
    }
    catch (const dealii::ExceptionBase &error)
    {
      std::ostringstream cause;
      error.print_info(cause);
      throw InputError(section.path_of(key.name) + ": " + single_spaced(replaced(cause.str(), "\n", " ")));
    }
  }

  void Document::set(const Section &section, const Key &key, const std::string &value, Origin origin)
  {
    origin.has_value = !value.empty();
    store(section, key, origin.has_value ? value : key.default_value);
    storage[by_title.at(folded(section.title()))].origins[key.name] = std::move(origin);
  }

  std::string Document::default_of(const Key &key) const
  {
    for (const auto &[path, other_default] : key.other_defaults)
      if (const auto [section, other] = locate(path); other != nullptr && section->origin(*other) != nullptr)
        return other_default;
    return key.default_value;
  }

  bool Document::is_set_anywhere(const std::string &path) const
  {
    const std::pair<const Section *, const Key *> found = locate(path);
    VENTCEL_ASSERT(found.second != nullptr, "the key is declared");
    return std::any_of(storage.begin(), storage.end(),
                       [&](const Section &section)
                       { return section.kind == found.first->kind && section.origin(*found.second) != nullptr; });
  }

  void Document::imply_values()
  {
    const auto is_set = [this](const std::string &path) { return is_set_anywhere(path); };
    for (const Section &section : storage)
      for (const Key &key : section.kind->keys)
        if (const Origin *origin = section.origin(key);
            !key.implied_value.empty() && (origin == nullptr || origin->is_implied))
        {
          Origin implied = {"without " + joined(key.alternatives, " or ")};
          implied.is_implied = true;
          set(section, key,
              std::any_of(key.alternatives.begin(), key.alternatives.end(), is_set) ? "" : key.implied_value, implied);
        }
  }

  void Document::settle()
  {
    const auto is_superseded = [this](const auto &choice)
    {
      const auto [section, key] = locate(choice.first);
      VENTCEL_ASSERT(key != nullptr, "a key belongs to a choice that is declared");
      const auto origin = section->origins.find(key->name);
      if (origin == section->origins.end() || origin->second.file > 0)
        return false;
      const std::string chosen = normal_word(origin->second.has_value ? value(*section, *key) : default_of(*key));
      return std::none_of(choice.second.begin(), choice.second.end(),
                          [&](const std::string &word) { return normal_word(word) == chosen; });
    };
    for (const Section &section : storage)
      for (const Key &key : section.kind->keys)
        if (const Origin *origin = section.origin(key);
            origin != nullptr && origin->file > 0 && std::any_of(key.choices.begin(), key.choices.end(), is_superseded))
          set(section, key, "", *origin);
    imply_values();

    for (const Section &section : storage)
      for (const Key &key : section.kind->keys)
        if (!key.other_defaults.empty() && section.name.empty() && section.origin(key) == nullptr)
          store(section, key, default_of(key));
    try
    {
      handler->assert_that_entries_have_been_set();
    }
    catch (const dealii::ExceptionBase &)
    {
      const std::set<std::string> paths = handler->get_entries_wrongly_not_set();
      throw InputError(to_utf8(files.front().string()) + ": " + demangled(replaced(*paths.begin(), ".", "/")) +
                       " must be set.");
    }
  }

  std::string Document::value(const Section &section, const Key &key) const
  {
    if (section.name.empty() || section.origin(key) != nullptr)
      return handler->get(handler_path(section), key.name);
    return section.inherits(key) ? "" : default_of(key);
  }

  std::string Document::explain(const InputError &error) const
  {
    if (error.key().empty())
      return error.what();
    const std::string file_name = to_utf8(files.front().string());
    const auto place_of = [&](const Section &section) { return section.place.empty() ? file_name : section.place; };
    if (const Section *section = find(error.key()))
      return place_of(*section) + ": " + error.what();

    const auto [section, key] = locate(error.key());
    if (key == nullptr)
      return file_name + ": " + error.what();
    const Section &source = section->inherits(*key) ? *find(section->kind->path.front()) : *section;
    const std::string text = value(source, *key);
    if (const Origin *origin = source.origin(*key))
      return origin->place + ": " + source.path_of(key->name) + " = " + in_quotes(text) +
             (&source == section ? "" : " (inherited by " + section->title() + ")") + ": " + error.cause();
    return place_of(*section) + ": " + section->path_of(key->name) +
           (text.empty() ? " (not set)" : " = " + in_quotes(text) + " (the default)") + ": " + error.cause();
  }
} // namespace ventcel::input
