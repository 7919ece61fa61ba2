#include <ventcel/base/assert.h>
#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/input/keys.h>

namespace ventcel::input
{
  namespace
  {
    /// A decimal comma splits a number in two, and the mistake that follows can look like any other. So this says
    /// whether the value can be read once each comma between two digits is a point.
    bool has_decimal_commas(const std::string &text, const std::function<void(const std::string &)> &read)
    {
      std::string with_points = text;
      for (std::size_t i = 1; i + 1 < text.size(); ++i)
        if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]))
          with_points[i] = '.';
      try
      {
        if (with_points != text)
          read(with_points);
        return with_points != text;
      }
      catch (const InputError &)
      {
        return false;
      }
    }
  } // namespace

  void read_value(const Document &document, const Section &section, const Key &key, const Names &names,
                  const std::function<void(const Value &)> &read)
  {
    const std::string text = document.value(section, key);
    const Origin *origin = section.origin(key);
    const std::filesystem::path folder = origin != nullptr ? origin->folder : std::filesystem::path();
    const auto read_text = [&](const std::string &characters) { read(Value(characters, names, folder)); };
    try
    {
      if (!text.empty())
        read_text(text);
      else if (key.is_required && !section.inherits(key))
        throw InputError("this key needs a value.");
    }
    catch (const InputError &error)
    {
      const std::string cause = error.what();
      const bool needs_hint = folded(cause).find("decimal") == std::string::npos && has_decimal_commas(text, read_text);
      throw InputError(section.path_of(key.name), cause + (needs_hint ? " Decimals take a point, not a comma." : ""));
    }
  }

  Keys Keys::declaring(Document &document)
  {
    document.declare({}, "", Naming::none);
    Keys top = reading(document);
    top.declarations = &document;
    return top;
  }

  Keys Keys::reading(const Document &document)
  {
    Keys top;
    top.document = &document;
    top.own = document.find("");
    top.names = std::make_shared<const Names>(document.names);
    return top;
  }

  Keys Keys::section(const std::string &title, const std::string &help) const
  {
    if (!is_reading())
      declarations->declare({title}, help, Naming::none);
    Keys inner = *this;
    inner.own = document->find(title);
    return inner;
  }

  std::vector<Keys> Keys::sections(const std::string &title, const Naming naming, const std::string &help) const
  {
    if (!is_reading())
    {
      declarations->declare({title}, help, naming);
      return {section(title, help)};
    }
    std::vector<Keys> instances;
    const SectionKind *kind = document->find(title)->kind;
    for (const Section *instance : document->sections())
      if (instance->kind == kind)
        instances.emplace_back(*this).own = instance;
    return instances;
  }

  Key &Keys::visit(const std::string &key, const std::string &default_value, const std::string_view help,
                   const std::function<void(const Value &)> &read, const std::vector<std::string> &words)
  {
    if (!is_reading())
    {
      Key declaration = {key, default_value, std::string(help)};
      declaration.words = words;
      return declarations->declare(declarations->declare(own->kind->path, "", Naming::none), declaration);
    }
    for (const Key &declared : own->kind->keys)
      if (declared.name == key)
        read_value(*document, *own, declared, *names, read);
    return unused = {};
  }

  bool Keys::is_set(const std::string &key) const
  {
    return own->origin({key}) != nullptr;
  }

  bool Keys::is_former_default(const std::string &key) const
  {
    return is_set(key) && own->origin({key})->place == "--resume";
  }

  std::string Keys::contents(const std::filesystem::path &file, const std::size_t limit) const
  {
    std::string bytes = read_bytes(file, limit);
    document->checksums[file] = checksum(bytes);
    return bytes;
  }

  Keys Keys::with_constants(const std::string_view replacements) const
  {
    const auto [top, key] = document->locate("Constants");
    Keys same = *this;
    same.names =
      std::make_shared<const Names>(Names{parse_constants(document->value(*top, *key), replacements), names->data});
    return same;
  }

  Keys Keys::with_names(Names others) const
  {
    Keys same = *this;
    same.names = std::make_shared<const Names>(std::move(others));
    return same;
  }

  void Keys::default_with(const std::string &path, const std::string &other, const std::string &value) const
  {
    if (is_reading())
      return;
    const auto [section, key] = declarations->locate(path);
    VENTCEL_ASSERT(key != nullptr, "the key has been declared");
    declarations->declare(declarations->declare(section->kind->path, "", Naming::none), *key)
      .default_with(other, value);
  }

  std::vector<std::string> Keys::keys_that_differ(const Keys &other) const
  {
    const auto meaning = [](const std::string &text, const Names &with) { return normal_form(text, with.constants); };
    std::vector<std::string> paths;
    for (const Section *section : document->sections())
      for (const Key &key : section->kind->keys)
        if (const std::string text = document->value(*section, key);
            key.comparison == Comparison::formulas && meaning(text, *names) != meaning(text, *other.names))
          paths.push_back(section->path_of(key.name));
    return paths;
  }
} // namespace ventcel::input
