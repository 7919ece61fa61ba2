#pragma once

#include <ventcel/input/document.h>
#include <ventcel/input/value.h>

#include <functional>

namespace ventcel::input
{
  /// The keys of one section, as a part of the program sees them. A part has one function that names its keys:
  ///
  ///   Keys time = keys.section("Time", "The run starts at t = 0.");
  ///   time.add("Windows", "1", settings.windows, count(1, 100), "Each period is solved in this many windows.");
  ///
  /// It is called once to declare them, with targets that are thrown away, and again for each reading.
  class Keys
  {
  public:
    /// The keys outside all sections.
    static Keys declaring(Document &document);
    static Keys reading(const Document &document);

    bool is_reading() const { return declarations == nullptr; }

    /// Of a named section; empty otherwise.
    const std::string &name() const { return own->name; }

    Keys section(const std::string &title, const std::string &help) const;

    /// Fills `parts` from the sections `KIND NAME`, in the order of the file, by `declare(section, part)`. With
    /// Naming::optional the unnamed section comes first, and each other part starts as a copy of that one.
    template <typename Part, typename Declare>
    void named_sections(const std::string &title, const Naming naming, const std::string &help,
                        std::vector<Part> &parts, const Declare &declare) const
    {
      parts.clear();
      for (Keys &instance : sections(title, naming, help))
      {
        Part part = naming == Naming::optional && !parts.empty() ? parts.front() : Part();
        part.name = instance.name();
        declare(instance, part);
        parts.push_back(std::move(part));
      }
    }

    /// A key whose meaning, `parse(value)`, goes to `target`. An empty or inherited value leaves the target alone.
    /// An InputError from `parse` needs only the cause.
    template <typename Target, typename Parse>
    Key &add(const std::string &key, const std::string &default_value, Target &target, const Parse &parse,
             const std::string_view help)
    {
      return visit(key, default_value, help, [&](const Value &value) { target = std::invoke(parse, value); }, {});
    }

    /// A key that takes one of several words. The first is the default.
    template <typename T>
    Key &add_choice(const std::string &key, T &target, const Choices<T> &choices, const std::string_view help)
    {
      std::vector<std::string> words;
      for (const auto &choice : choices)
        words.push_back(choice.first);
      const auto read = [&](const Value &value) { target = value.choice(choices); };
      return visit(key, words.front(), help, read, words).compared_as(Comparison::choice);
    }

    /// Whether the user gave a key of this very section a value.
    bool is_set(const std::string &key) const;

    /// Whether the key has its value only because a resumed run began with that default.
    bool is_former_default(const std::string &key) const;

    /// "Section/Key", for an InputError.
    std::string path_of(const std::string &key) const { return own->path_of(key); }

    /// The bytes of a file that a key names. The case's identity is then that of these very bytes.
    std::string contents(const std::filesystem::path &file, std::size_t limit) const;

    /// The shared pointer from `make()`, which reads the file of a key of Mesh or Flow. Samples that do not change
    /// those sections get that of the first.
    template <typename Make>
    auto once(const std::string &key, const Make &make) const
    {
      using Made = typename decltype(make())::element_type;
      if (!document->made_once)
        return make();
      std::shared_ptr<const void> &made = (*document->made_once)[key];
      if (!made)
        made = make();
      return std::static_pointer_cast<Made>(made);
    }

    /// The same keys, read with `replacements` such as "k = 2" in place of the top-level Constants of those names.
    Keys with_constants(std::string_view replacements) const;

    /// "Section/Key" for each formula to which the constants of these keys and of others give different meanings.
    std::vector<std::string> keys_that_differ(const Keys &other) const;

    /// What their formulas know.
    const Names &known_names() const { return *names; }

    /// The same keys, whose formulas know these instead.
    Keys with_names(Names others) const;

    /// While declaring: gives the declared key "Section/Key" another default where the key `other` is set.
    void default_with(const std::string &path, const std::string &other, const std::string &value) const;

  private:
    std::vector<Keys> sections(const std::string &title, Naming naming, const std::string &help) const;
    Key &visit(const std::string &key, const std::string &default_value, std::string_view help,
               const std::function<void(const Value &)> &read, const std::vector<std::string> &words);

    const Document *document = nullptr;
    const Section *own = nullptr;
    std::shared_ptr<const Names> names;
    Document *declarations = nullptr; ///< null when reading
    Key unused;                       ///< takes what is said about a key when it is read
  };

  /// Hands the value of a key, unless it is empty, to `read`. An InputError from there is given the key's path.
  void read_value(const Document &document, const Section &section, const Key &key, const Names &names,
                  const std::function<void(const Value &)> &read);

  // Ways to parse a value, for Keys::add(). A member of Value without arguments serves too.

  inline auto count(const unsigned int least, const unsigned int most)
  {
    return [=](const Value &value) { return value.count(least, most); };
  }

  inline auto counts(const char separator, const unsigned int most)
  {
    return [=](const Value &value) { return value.counts(separator, most); };
  }

  inline auto real(const Sign sign)
  {
    return [=](const Value &value) { return value.real(sign); };
  }

  inline auto reals(const Sign sign)
  {
    return [=](const Value &value) { return value.reals(sign); };
  }
} // namespace ventcel::input
