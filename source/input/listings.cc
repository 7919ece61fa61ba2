#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/listings.h>
#include <ventcel/input/prm_reader.h>
#include <ventcel/input/value.h>

#include <algorithm>

namespace ventcel::input
{
  namespace
  {
    /// Markdown help as lines of comment.
    std::string comment(const std::string &help, const std::string &indent)
    {
      constexpr std::size_t width = 100;
      const std::string plain = replaced(help, "`", "\"");
      std::string lines;
      for (std::string_view rest = plain; !rest.empty();)
      {
        const std::size_t length = rest.size() <= width ? rest.size() : std::min(rest.rfind(' ', width), rest.size());
        lines.append(indent).append("# ").append(rest.substr(0, length)).append("\n");
        rest = trimmed(rest.substr(length));
      }
      return lines;
    }

    std::string assignment(const std::string &key, const std::string &value)
    {
      return "set " + key + (value.empty() ? " =" : " = " + escaped(value));
    }

    std::string sample_section(const SectionDeclaration &section)
    {
      const std::string indent = section.name.empty() ? "" : "  ";
      std::vector<std::string> keys;
      std::string selectors;
      for (const KeyDeclaration &key : section.keys)
        if (key.selects)
          selectors += comment(key.help, "#   ") + "#   " + assignment(key.name, key.example) + "\n";
        else if (key.example.empty())
          keys.push_back(comment(key.help, indent) + indent + assignment(key.name, key.default_value) + "\n");
        else
          keys.push_back(comment(key.help + " The default is " + key.default_value + ".", indent) + indent +
                         assignment(key.name, key.example) + "\n");

      if (section.name.empty())
        return joined(keys, "\n");
      return comment(section.help, "") + "subsection " + section.name + "\n" + joined(keys, "\n") + "end\n" +
             (section.may_be_named ? "\n# subsection " + section.name + " NAME\n" + selectors + "# end\n" : "");
    }

    std::string reference_section(const SectionDeclaration &section)
    {
      std::string text = "## " + (section.name.empty() ? "Outside all sections" : section.name) + "\n\n" +
                         section.help + "\n\n| Key | Default | Meaning |\n|---|---|---|\n";
      for (const KeyDeclaration &key : section.keys)
        text += "| `" + key.name + "` | " + (key.default_value.empty() ? "" : "`" + key.default_value + "` ") + "| " +
                (key.selects ? "Only in `" + section.name + " NAME`. " : "") + replaced(key.help, "|", "\\|") + " |\n";
      return text;
    }

    std::string complete_line(const Document &document, const Section &section, const KeyDeclaration &key)
    {
      if (section.inherits(key))
      {
        const std::string &value = document.find(section.declaration->name)->value(key);
        return assignment(key.name, "") + (value.empty() ? "" : " # inherits " + shortened(value));
      }
      const Entry *entry = section.find(key.name);
      if (key.comparison == Comparison::file && entry != nullptr)
        return assignment(key.name,
                          '"' + std::filesystem::absolute(resolve_path(entry->value, entry->folder)).string() + '"');
      return assignment(key.name, section.value(key));
    }

    std::string comparable_value(const Section &section, const KeyDeclaration &key, const Constants &constants)
    {
      const std::string &value = section.value(key);
      if (value.empty())
        return section.inherits(key) ? "inherited" : "";

      switch (key.comparison)
      {
      case Comparison::formulas:
        return normal_form(value, section.declaration->name.empty() ? Constants() : constants);
      case Comparison::names:
      {
        std::vector<std::string> names;
        for (const std::string_view name : split(value, ','))
          names.push_back(folded(unquoted(name)));
        return joined(names, ",");
      }
      case Comparison::file:
      {
        const std::filesystem::path file = resolve_path(value, section.find(key.name)->folder);
        return "a file with the checksum " + std::to_string(checksum(read_bytes(file, limits::mesh_bytes)));
      }
      default:
        return normal_word(value);
      }
    }

    /// What a run did whose release lacked the key. `blank` is a section with no entries.
    std::string value_before_the_key(Section blank, const KeyDeclaration &key, const Constants &constants)
    {
      if (blank.name.empty())
        blank.entries[key.name].value = key.former_default;
      return comparable_value(blank, key, constants);
    }
  } // namespace

  std::string sample_case(const Schema &schema)
  {
    std::string text =
      "# A Ventcel case with every key. An empty value stands for the default.\n" + comment(schema.front().help, "");
    for (const SectionDeclaration &section : schema)
      text += "\n" + sample_section(section);
    return text;
  }

  std::string reference_page(const Schema &schema)
  {
    std::string text = "# Keys\n\n"
                       "Every key of a case file, as `ventcel --key-reference` prints them.\n"
                       "[Writing a case](case-files.md) explains the syntax, formulas and tables.\n";
    for (const SectionDeclaration &section : schema)
      text += "\n" + reference_section(section);
    return text;
  }

  std::string complete_case(const Document &document)
  {
    std::string text;
    for (const Section *section : document.sections())
    {
      const bool is_top_level = section->title().empty();
      text += is_top_level ? "" : "\nsubsection " + escaped(section->title()) + "\n";
      for (const KeyDeclaration &key : section->declaration->keys)
        if (section->has(key))
          text += (is_top_level ? "" : "  ") + complete_line(document, *section, key) + "\n";
      text += is_top_level ? "" : "end\n";
    }
    return text;
  }

  CaseIdentity comparable_values(const Document &document, const Constants &constants, const CaseIdentity &stored)
  {
    const std::map<std::string, std::string> known(stored.begin(), stored.end());
    CaseIdentity values;
    std::map<std::string, std::vector<std::string>> names;
    for (const Section *section : document.sections())
    {
      const Section lower_case = {section->declaration, folded(section->name), "", {}};
      for (const KeyDeclaration &key : section->declaration->keys)
        if (section->has(key) && key.comparison != Comparison::none)
          try
          {
            const std::string path = lower_case.path_of(key.name);
            const std::string value = comparable_value(*section, key, constants);
            if (known.empty() || known.count(path) > 0 || value != value_before_the_key(lower_case, key, constants))
              values.emplace_back(path, value);
          }
          catch (const InputError &error)
          {
            throw InputError(section->path_of(key.name), error.what());
          }
      if (!section->name.empty())
        names[section->declaration->name].push_back(lower_case.name);
    }

    // A later section wins, so their order counts.
    for (const auto &[kind, in_order] : names)
      values.emplace_back(kind, joined(in_order, ", "));
    return values;
  }

  void keep_former_defaults(Document &document, const Constants &constants, const CaseIdentity &stored)
  {
    const std::map<std::string, std::string> known(stored.begin(), stored.end());
    for (const Section *section : document.sections())
      for (const KeyDeclaration &key : section->declaration->keys)
        if (section->name.empty() && !key.former_default.empty() && section->find(key.name) == nullptr)
          if (const auto then = known.find(section->path_of(key.name));
              then == known.end() || then->second == value_before_the_key(*section, key, constants))
            document.open(section->title(), section->place).entries[key.name] = {key.former_default, "--resume", {}};
  }
} // namespace ventcel::input
