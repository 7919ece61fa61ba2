#include <ventcel/base/checksum.h>
#include <ventcel/base/words.h>
#include <ventcel/input/identity.h>
#include <ventcel/input/value.h>

#include <algorithm>
#include <charconv>
#include <fstream>

namespace ventcel::input
{
  namespace
  {
    constexpr std::string_view checksum_words = " # its checksum was ";

    std::uint32_t checksum_of(const std::filesystem::path &path, const Document &document)
    {
      if (const auto known = document.checksums.find(path); known != document.checksums.end())
        return known->second;
      std::ifstream file(path, std::ios::binary);
      if (std::error_code ignored; !file || !is_regular_file(path, ignored))
        throw InputError(in_quotes(path.string()) + " is no file that can be read.");
      std::uint32_t sum = 0;
      for (std::string piece(1 << 16, '\0'); file.read(piece.data(), std::streamsize(piece.size())).gcount() > 0;)
        sum = checksum(std::string_view(piece).substr(0, file.gcount()), sum);
      return document.checksums[path] = sum;
    }

    std::string comparable(const std::string &value, const Document &document, const Section &section, const Key &key)
    {
      if (value.empty())
        return section.inherits(key) ? "inherited" : "";
      switch (key.comparison)
      {
      case Comparison::formulas:
        return normal_form(value, document.names.constants);
      case Comparison::definitions:
        return normal_form(value, {});
      case Comparison::choice:
        return normal_word(value);
      case Comparison::names:
      {
        std::vector<std::string> names;
        for (const std::string_view name : split(value, ','))
          names.push_back(folded(unquoted(name)));
        return joined(names, ",");
      }
      case Comparison::file:
        return "a file with the checksum " +
               std::to_string(checksum_of(resolve_path(value, section.origin(key)->folder), document));
      default:
        return single_spaced(value);
      }
    }

    /// What a run did whose release lacked the key.
    std::string before_the_key(const Document &document, const Section &section, const Key &key)
    {
      const Section blank = {section.kind, section.name};
      const std::string &value = key.former_default.empty() ? key.default_value : key.former_default;
      return comparable(blank.inherits(key) ? "" : value, document, blank, key);
    }

    std::string with_folded_section(const std::string &path)
    {
      const std::size_t slash = path.rfind('/');
      return slash == std::string::npos ? path : folded(path.substr(0, slash)) + path.substr(slash);
    }

    /// A stored identity by its folded paths. Up to format 3, only the letters of Latin-1 were folded in it.
    std::map<std::string, std::pair<std::string, std::string>> by_folded_path(const CaseIdentity &stored)
    {
      std::map<std::string, std::pair<std::string, std::string>> entries;
      for (const auto &entry : stored)
        entries[with_folded_section(entry.first)] = entry;
      return entries;
    }

    /// Whether a stored value says what the present one does. A stored run may lack top-level constants, which --set
    /// then erased; any that matters shows in the formulas that use it.
    bool says_the_same(const std::string &stored, const std::string &value, const Section &section, const Key &key)
    {
      if (key.comparison != Comparison::definitions || !section.title().empty())
        return stored == value || (key.comparison == Comparison::names && folded(stored) == value);
      const std::vector<std::string_view> then = split(stored, ','), now = split(value, ',');
      return std::all_of(then.begin(), then.end(),
                         [&](const std::string_view item) { return std::count(now.begin(), now.end(), item) > 0; });
    }
  } // namespace

  CaseIdentity identity(const Document &document, const CaseIdentity &stored)
  {
    const auto known = by_folded_path(stored);
    CaseIdentity values;
    std::map<std::string, std::vector<std::string>> names;
    for (const Section *section : document.sections())
    {
      const Section lower_case = {section->kind, folded(section->name)};
      for (const Key &key : section->kind->keys)
        if (section->has(key) && key.comparison != Comparison::none)
          try
          {
            const std::string path = lower_case.path_of(key.name);
            const std::string value = comparable(document.value(*section, key), document, *section, key);
            const auto then = known.find(with_folded_section(path));
            if (then != known.end())
              values.emplace_back(then->second.first, says_the_same(then->second.second, value, *section, key)
                                                        ? then->second.second
                                                        : value);
            else if (known.empty() || value != before_the_key(document, *section, key))
              values.emplace_back(path, value);
          }
          catch (const InputError &error)
          {
            throw InputError(document.explain(InputError(section->path_of(key.name), error.what())));
          }
      if (!section->name.empty())
        names[section->kind->path.front()].push_back(lower_case.name);
    }

    // A later section wins, so their order counts.
    for (const auto &[kind, in_order] : names)
    {
      const std::string list = joined(in_order, ", ");
      const auto then = known.find(kind);
      values.emplace_back(kind,
                          then != known.end() && folded(then->second.second) == list ? then->second.second : list);
    }
    return values;
  }

  std::string checksum_comment(const Document &document, const std::filesystem::path &file)
  {
    const auto known = document.checksums.find(file);
    return known == document.checksums.end() ? "" : std::string(checksum_words) + std::to_string(known->second);
  }

  void recall_checksums(Document &document, const std::string_view text)
  {
    for (std::size_t at = text.find(checksum_words); at != std::string_view::npos;
         at = text.find(checksum_words, at + 1))
    {
      const std::size_t line = text.rfind('\n', at) + 1, quote = text.find('"', line);
      if (std::uint32_t sum = 0;
          quote < at &&
          std::from_chars(&text[at] + checksum_words.size(), text.data() + text.size(), sum).ec == std::errc())
        document.checksums[resolve_path(replaced(text.substr(quote, at - quote), "\\#", "#"), "")] = sum;
    }
  }

  void keep_former_defaults(Document &document, const CaseIdentity &stored)
  {
    const auto known = by_folded_path(stored);
    for (const Section *section : document.sections())
      for (const Key &key : section->kind->keys)
        if (!known.empty() && !key.former_default.empty() && section->origin(key) == nullptr && !section->inherits(key))
          if (const auto then = known.find(with_folded_section(section->path_of(key.name)));
              then == known.end() || then->second.second == before_the_key(document, *section, key))
            document.set(*section, key, key.former_default, {"--resume"});
    document.settle();
  }
} // namespace ventcel::input
