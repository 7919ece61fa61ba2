#include <ventcel/base/words.h>
#include <ventcel/input/identity.h>
#include <ventcel/input/listings.h>
#include <ventcel/input/value.h>

#include <algorithm>

namespace ventcel::input
{
  namespace
  {
    std::string escaped(const std::string_view text)
    {
      return replaced(text, "#", "\\#");
    }

    /// Markdown help as lines of comment.
    std::string comment(const std::string &help, const std::string &indent)
    {
      constexpr std::size_t width = 100;
      const std::string plain = replaced(replaced(help, "`", "\""), "\n", " ");
      std::string lines;
      for (std::string_view rest = trimmed(plain); !rest.empty();)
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

    /// Lines of keys between the `subsection` and `end` lines of their section.
    std::string enclosed(std::string lines, const Section &section)
    {
      const std::vector<std::string> &path = section.kind->path;
      for (auto title = path.rbegin(); title != path.rend(); ++title)
        lines = "subsection " + escaped(section.name.empty() ? *title : section.title()) + "\n" + lines.append("end\n");
      return lines;
    }

    /// The keys that need a named section come last, as a comment.
    std::string sample_section(const SectionKind &kind)
    {
      const std::string indent = kind.path.empty() ? "" : "  ";
      std::vector<std::string> keys;
      std::string named;
      for (const Key &key : kind.keys)
      {
        // An example must not switch on what is off by default.
        const bool needs_name = key.is_selector || kind.naming == Naming::required;
        const bool hides_default = !key.example.empty() && !key.default_value.empty();
        const bool shows_example = hides_default || (needs_name && !key.example.empty());
        const std::string line = assignment(key.name, shows_example ? key.example : key.default_value) + "\n";
        const std::string help = key.help + (hides_default ? " The default is " + key.default_value + "." : "");
        if (needs_name)
          named.append(comment(help, "#   ")).append("#   ").append(line);
        else if (key.other_defaults.empty())
          keys.push_back(comment(help, indent).append(indent).append(line));
        else
          keys.push_back(comment(help, indent).append(indent).append(assignment(key.name, "")).append("\n"));
      }
      return comment(kind.help, "") + (keys.empty() ? "" : enclosed(joined(keys, "\n"), {&kind})) +
             (named.empty() ? "" : "\n# subsection " + kind.path.front() + " NAME\n" + named + "# end\n");
    }

    std::string reference_section(const SectionKind &kind)
    {
      const std::string title = kind.path.empty() ? "Outside all sections" : joined(kind.path, "/");
      std::string text = "## " + title + (kind.naming == Naming::required ? " NAME" : "") + "\n\n" + kind.help +
                         "\n\n| Key | Default | Meaning |\n|---|---|---|\n";
      for (const Key &key : kind.keys)
        text += "| `" + key.name + "` | " + (key.default_value.empty() ? "" : "`" + key.default_value + "` ") + "| " +
                (key.is_selector ? "Only in `" + title + " NAME`. " : "") +
                replaced(replaced(key.help, "|", "\\|"), "\n", " ") + " |\n";
      return text;
    }
  } // namespace

  std::string sample_case(const Document &document)
  {
    std::string text = "# A Ventcel case with every key. An empty value stands for the default.\n";
    for (const SectionKind &kind : document.kinds())
      text += (kind.path.empty() ? "" : "\n") + sample_section(kind);
    return text;
  }

  std::string reference_page(const Document &document)
  {
    std::string text = "# Keys\n\n"
                       "Every key of a case file, as `ventcel --key-reference` prints them.\n"
                       "[Writing a case](case-files.md) explains the syntax, formulas and tables.\n";
    for (const SectionKind &kind : document.kinds())
      text += "\n" + reference_section(kind);
    return text;
  }

  std::string complete_case(const Document &document, const std::map<std::string, std::string> &replacements)
  {
    std::string text;
    std::map<const Key *, std::string> inherited; // a comment, from the unnamed section
    for (const Section *section : document.sections())
    {
      const bool is_top_level = section->kind->path.empty();
      std::string lines;
      for (const Key &key : section->kind->keys)
      {
        if (!section->has(key))
          continue;
        std::string value = document.value(*section, key), remark;
        if (const auto other = replacements.find(section->path_of(key.name)); other != replacements.end())
          value = other->second;
        else if (const Origin *origin = section->origin(key); origin != nullptr && key.comparison == Comparison::file)
        {
          const std::filesystem::path file = resolve_path(value, origin->folder);
          value = '"' + std::filesystem::absolute(file).string() + '"';
          remark = checksum_comment(document, file);
        }
        if (section->name.empty() && !value.empty())
          inherited[&key] = " # inherits " + shortened(value);
        else if (value.empty() && !key.is_selector && !section->name.empty())
          remark = inherited[&key];
        lines.append(is_top_level ? "" : "  ").append(assignment(key.name, value)).append(remark).append("\n");
      }
      text += (is_top_level ? "" : "\n") + enclosed(lines, *section);
    }
    return text;
  }
} // namespace ventcel::input
