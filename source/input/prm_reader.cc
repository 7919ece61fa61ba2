#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/prm_reader.h>
#include <ventcel/input/value.h>

#include <algorithm>
#include <array>

namespace ventcel::input
{
  namespace
  {
    constexpr std::size_t none = std::string_view::npos;

    /// The length in bytes of the blank character that `text` starts with, or zero.
    std::size_t blank_length(const std::string_view text)
    {
      if (static_cast<unsigned char>(text.front()) < 0x80)
        return text.front() == ' ' || (text.front() >= '\t' && text.front() <= '\r') ? 1 : 0;

      constexpr std::array<std::string_view, 10> blanks = {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009",
                                                           "\u200A", "\u200B", "\u202F", "\u3000", "\uFEFF"};
      for (const std::string_view blank : blanks)
        if (starts_with(text, blank))
          return blank.size();
      return 0;
    }

    /// Trims, and turns tabs, no-break spaces and the like into spaces. Between quotes, a path keeps its own.
    std::string with_plain_spaces(std::string_view text)
    {
      std::string result;
      bool inside_quotes = false;
      while (!text.empty())
      {
        const std::size_t blank = blank_length(text);
        const bool becomes_space = blank == 1 || (blank > 1 && !inside_quotes);
        if (blank == 0 && static_cast<unsigned char>(text.front()) < ' ')
          throw InputError("found the control character " + std::to_string(text.front()) + ". Is this plain text?");
        inside_quotes = inside_quotes != (text.front() == '"');
        result += becomes_space ? ' ' : text.front();
        text.remove_prefix(becomes_space ? blank : 1);
      }
      return std::string(trimmed(result));
    }

    /// A `#` starts a comment, unless it follows a backslash or stands between double quotes.
    std::string without_comment(const std::string_view line)
    {
      std::size_t end = line.find_first_of("\"#");
      for (; end != none; end = line.find_first_of("\"#", end + 1))
        if (line[end] == '"')
          end = line.find('"', end + 1) == none ? end : line.find('"', end + 1);
        else if (end == 0 || line[end - 1] != '\\')
          break;
      return replaced(line.substr(0, end), "\\#", "#");
    }

    /// The statements of one file: its lines without comments, joined where they end in a backslash.
    class Statements
    {
    public:
      Statements(std::filesystem::path file, const std::size_t file_number, std::string contents)
        : number(file_number)
        , source(std::move(file))
        , name(to_utf8(source.string()))
        , text(std::move(contents))
      {
      }

      /// Empty at the end of the file.
      std::string next()
      {
        std::string statement;
        while (position < text.size())
        {
          const std::size_t end = std::min(text.find('\n', position), text.size());
          const std::string_view whole = std::string_view(text).substr(position, end - position);
          position = end + 1;
          ++lines_read;
          if (statement.empty())
            first_line = lines_read;

          const std::string line = with_plain_spaces(without_comment(whole));
          if (line.empty())
            continue;
          if (line.back() != '\\')
            return statement + line;
          if (const std::string_view start = trimmed(std::string_view(line).substr(0, line.size() - 1)); !start.empty())
            statement.append(start).append(" ");
        }
        return std::string(trimmed(statement));
      }

      const std::filesystem::path &file() const { return source; }

      /// Where the last statement began.
      std::string place() const { return name + ":" + std::to_string(first_line); }

      const std::size_t number; ///< as in Origin

    private:
      std::filesystem::path source;
      std::string name;
      std::string text;
      std::size_t position = 0;
      std::size_t lines_read = 0;
      std::size_t first_line = 0;
    };

    class PrmReader
    {
    public:
      explicit PrmReader(Document &target)
        : document(target)
      {
      }

      void read(const std::filesystem::path &path)
      {
        open_file(path);
        while (!open_files.empty())
        {
          try
          {
            if (const std::string statement = open_files.back().next(); !statement.empty())
              execute(statement);
            else
              close_file();
          }
          catch (const InputError &error)
          {
            throw InputError(open_files.back().place() + ": " + error.what());
          }
        }
        if (is_empty)
          throw InputError(to_utf8(path.string()) + ": the case file is empty. \"ventcel --defaults\" prints one.");
      }

    private:
      struct OpenSection
      {
        const Section *section = nullptr;
        std::string place;
        std::size_t include_depth = 0; ///< a section ends in the file that opens it
      };

      void execute(const std::string &statement)
      {
        const std::string word = statement.substr(0, statement.find(' '));
        const std::string_view rest = trimmed(std::string_view(statement).substr(word.size()));
        const std::string command = folded(word);
        if (command == "set")
          set(rest);
        else if (command == "subsection")
          begin_section(rest);
        else if (command == "end")
          end_section(rest);
        else if (command == "include")
          include(rest);
        else
          throw InputError("a line must start with set, subsection, end or include, but this is " +
                           in_quotes(statement) + "." + suggestion(word, {"set", "subsection", "end", "include"}) +
                           " To continue a value, end the line before with a backslash.");
        is_empty = is_empty && command == "include";
      }

      void set(const std::string_view assignment)
      {
        const std::size_t equals = assignment.find('=');
        if (equals == none)
          throw InputError("expected \"set Key = value\", but " + in_quotes(assignment) + " has no \"=\".");

        const std::string place = open_files.back().place();
        const Section &section = open_sections.empty() ? document.open("", place) : *open_sections.back().section;
        const Key &key = document.key(section, trimmed(assignment.substr(0, equals)));

        // A key of an included file may be set again after that file, as a variant of a case does.
        if (const auto first = section.origins.find(key.name); first != section.origins.end())
          for (const Statements &reading : open_files)
            if (reading.number == first->second.file)
              throw InputError(section.path_of(key.name) + " is set twice: here and at " + first->second.place + ".");
        document.set(section, key, std::string(trimmed(assignment.substr(equals + 1))),
                     {place, folder(), open_files.back().number});
      }

      void begin_section(const std::string_view title)
      {
        // Only the sections of a user's program may have others inside.
        std::string path(title);
        if (!open_sections.empty())
        {
          const OpenSection &outer = open_sections.back();
          const auto is_inner = [&](const SectionKind &kind)
          { return starts_with(joined(kind.path, "/"), outer.section->title() + "/"); };
          if (std::none_of(document.kinds().begin(), document.kinds().end(), is_inner))
            throw InputError(unclosed(outer) + " Sections do not nest.");
          path.insert(0, outer.section->title() + "/");
          if (document.find(path) == nullptr)
            throw InputError("unknown section " + in_quotes(title) + " in " + in_quotes(outer.section->title()) + ".");
        }
        if (title.empty())
          throw InputError("\"subsection\" needs the name of a section.");
        const std::string place = open_files.back().place();
        open_sections.push_back({&document.open(path, place), place, open_files.size()});
      }

      void end_section(const std::string_view rest)
      {
        if (!rest.empty())
          throw InputError("\"end\" stands alone on its line. To set a key, start the line with \"set\".");
        if (open_sections.empty() || open_sections.back().include_depth != open_files.size())
          throw InputError("this \"end\" has no \"subsection\" before it in the same file.");
        open_sections.pop_back();
      }

      void include(const std::string_view name)
      {
        const std::filesystem::path path = resolve_path(name, folder());
        std::error_code ignored;
        for (const Statements &reading : open_files)
          if (std::filesystem::equivalent(path, reading.file(), ignored))
            throw InputError("include cycle: " + in_quotes(name) + " is already being read.");
        if (open_files.size() > limits::include_depth)
          throw InputError("includes are nested deeper than the limit of " + std::to_string(limits::include_depth) +
                           ".");
        if (document.files.size() > limits::included_files)
          throw InputError("more than the limit of " + std::to_string(limits::included_files) + " includes.");
        try
        {
          open_file(path);
        }
        catch (const InputError &error)
        {
          throw InputError(std::string("cannot include ") + error.what());
        }
      }

      void open_file(const std::filesystem::path &path)
      {
        const std::string bytes = read_bytes(path, limits::case_bytes);
        total_bytes += bytes.size();
        if (total_bytes > limits::case_bytes)
          throw InputError(to_utf8(path.string()) + ": together, the files are larger than the limit of " +
                           std::to_string(limits::case_bytes >> 20) + " MiB.");
        document.files.push_back(path);
        open_files.emplace_back(path, document.files.size(), decode_text(bytes));
      }

      void close_file()
      {
        if (!open_sections.empty() && open_sections.back().include_depth == open_files.size())
          throw InputError(unclosed(open_sections.back()));
        open_files.pop_back();
      }

      static std::string unclosed(const OpenSection &open)
      {
        return "the section " + in_quotes(open.section->title()) + ", opened at " + open.place + ", has no \"end\".";
      }

      std::filesystem::path folder() const { return open_files.back().file().parent_path(); }

      Document &document;
      std::vector<Statements> open_files; ///< each includes the next
      std::vector<OpenSection> open_sections;
      std::size_t total_bytes = 0;
      bool is_empty = true;
    };

    void assign(const std::string_view assignment, Document &document)
    {
      const std::size_t equals = assignment.find('=');
      if (equals == none)
        throw InputError("expected \"Section/Key = value\".");
      const std::string_view path = trimmed(assignment.substr(0, equals));
      const std::string_view value = trimmed(assignment.substr(equals + 1));
      const std::size_t slash = path.rfind('/');
      const std::string_view title = trimmed(path.substr(0, slash == none ? 0 : slash));
      const std::string name(trimmed(path.substr(slash + 1)));

      if (const auto [holder, key] = document.locate(std::string(title)); key != nullptr && key->name == "Constants")
      {
        if (split(value, ',').size() != 1)
          throw InputError("expected one number or formula. Decimals take a point, not a comma.");
        const auto [top, all] = document.locate("Constants");
        const std::string known = constant_named(name, parse_constants(document.value(*top, *all)));
        return assign(std::string(title) + " = " + known + " = " + std::string(value), document);
      }

      // A new material would cover the whole mesh, which restoring a default must not bring about.
      const bool is_new = document.find(title) == nullptr;
      const Section &section = document.open(title, "--set");
      if (is_new && value.empty())
        throw InputError("the case has no section " + in_quotes(title) + " in which to restore a default.");
      if (!title.empty() && title.back() == '\\')
        throw InputError("a name cannot end in a backslash.");

      const Key &key = document.key(section, name);
      const bool merges = key.name == "Constants" && key.comparison == Comparison::definitions && !value.empty();
      document.set(section, key, merges ? merged_constants(document.value(section, key), value) : std::string(value),
                   {"--set"});
    }
  } // namespace

  void read_prm(const std::filesystem::path &path, const std::vector<std::string> &overrides, Document &document)
  {
    PrmReader(document).read(path);
    for (const std::string &assignment : overrides)
      try
      {
        assign(with_plain_spaces(to_utf8(assignment)), document);
      }
      catch (const InputError &error)
      {
        throw InputError("--set " + in_quotes(to_utf8(assignment)) + ": " + error.what());
      }
    document.settle();
  }
} // namespace ventcel::input
