#include <ventcel/base/checksum.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/data/sample_table.h>

#include <algorithm>
#include <cmath>
#include <regex>

namespace ventcel::data
{
  namespace
  {
    std::string without_unit(const std::string_view title)
    {
      return std::string(unquoted(trimmed(replaced(title.substr(0, title.find_first_of("([")), "\u00A0", " "))));
    }

    std::optional<std::string> constant_of(const std::string_view title, const input::Constants &constants)
    try
    {
      return input::constant_named(without_unit(title), constants);
    }
    catch (const InputError &)
    {
      return std::nullopt;
    }

    bool is_word(const std::string_view field)
    {
      return field.empty() || field == "-" ||
             !(is_digit(field.front()) || field.front() == '#' || SpelledNumbers::could_be_number(field) ||
               SpelledNumbers::means_no_data(field));
    }

    /// Anything in brackets, or a product of usual symbols, as "m^2/d" or "1/s". "low" or "1/4" is a sample gone wrong.
    bool is_unit(const std::string_view field)
    {
      static const std::string symbol =
        "(m|[cdkm]m|ft|s|sec|min|h|hr|d|days?|a|y|yr|years?|[kmu]?g|\u00B5g|t|m?l|m?mol|bq|k?pa|ppm|%)"
        "(\\^?-?[1-4]|\u00B2|\u00B3)?";
      static const std::regex unit("-?|[\\[(].*[\\])]|(1/)?" + symbol + "([ */.]" + symbol + ")*");
      constexpr std::size_t longest = 40;
      return field.size() <= longest && std::regex_match(folded(field), unit);
    }
  } // namespace

  template <typename Read>
  auto SampleTable::in_file(const Read &read)
  try
  {
    return read();
  }
  catch (const InputError &error)
  {
    throw InputError(to_utf8(file.string()) + (rows ? ":" + std::to_string(lines_before + rows->line()) : "") + ": " +
                     error.what());
  }

  SampleTable::SampleTable(std::filesystem::path path, const input::Constants &constants,
                           const std::vector<std::string> &titles)
    : file(std::move(path))
  {
    const auto check = [&]
    {
      piece = TextPieces(file).next();
      if (starts_with(piece, "PK\x03") || piece.find('\0') != std::string::npos)
        throw InputError("this is no text. Save a spreadsheet as CSV.");
      delimiter = Rows(piece).delimiter();
      if (titles.empty())
        find_header(constants);
      else
        name_columns({titles.begin(), titles.end()}, constants);
      if (named.size() == 1) // its commas are decimal ones
        delimiter = ';';

      for (rewind(); next_fields();)
      {
        if (++n_rows > most_samples)
          throw InputError("more than the limit of " + std::to_string(most_samples) + " rows.");
        for (std::size_t i = 0; i < std::min(named.size(), rows->fields().size()); ++i)
          if (named[i].is_constant)
            numbers.observe(rows->fields()[i]);
      }
      if (n_rows == 0)
        throw InputError("the table has no row of numbers.");

      for (const Column &column : named)
        sum = ventcel::checksum(column.name + "\n", sum);
      for (rewind(); next_fields();)
        sum = ventcel::checksum(joined(read_row(), "\n") + "\n", sum);
      rewind();
    };
    in_file(check);
  }

  void SampleTable::find_header(const input::Constants &constants)
  {
    // Titles may name constants too, so the header is the last such row before the numbers.
    Rows start(piece);
    start.keeps_comments = true;
    for (unsigned int n = 0, header_row = 0; n < 200 && start.next(); ++n)
    {
      const std::vector<std::string_view> &fields = start.fields();
      const auto names_constant = [&](const std::string_view title)
      { return constant_of(title, constants).has_value(); };
      const bool has_words_only = std::all_of(fields.begin(), fields.end(), is_word);
      if (has_words_only && std::any_of(fields.begin(), fields.end(), names_constant))
      {
        header.assign(fields.begin(), fields.end());
        header_line = start.line();
        header_row = n;
      }
      else if (!header.empty() && n == header_row + 1 && std::all_of(fields.begin(), fields.end(), is_unit))
        header_line = start.line();
      else if (!header.empty() && !has_words_only)
        break;
    }

    if (header.empty())
    {
      std::vector<std::string> names;
      for (const auto &constant : constants)
        names.push_back(constant.first);
      throw InputError("no header names any of the case's Constants (" +
                       (names.empty() ? "it has none" : shortened(joined(names, ", "))) +
                       "). Add a first line with the names of the columns, or give them as --columns \"a, b\".");
    }

    std::vector<std::string_view> titles;
    for (const std::string &title : header)
      if (delimiter != ' ' || !without_unit(title).empty())
        titles.emplace_back(title);
    name_columns(titles, constants);
  }

  void SampleTable::name_columns(const std::vector<std::string_view> &titles, const input::Constants &constants)
  {
    const auto labels = {"", "id", "index", "name", "no", "nr", "run", "sample", "realization", "realisation"};
    for (const std::string_view title : titles)
    {
      const std::string plain = without_unit(title);
      const bool is_label =
        !constant_of(title, constants) && std::find(labels.begin(), labels.end(), folded(plain)) != labels.end();
      const std::string name = !is_label ? input::constant_named(plain, constants) : plain.empty() ? "index" : plain;
      if (std::any_of(named.begin(), named.end(), [&](const Column &other) { return other.name == name; }))
        throw InputError("two columns are called " + in_quotes(name) + ".");
      named.push_back({name, !is_label});
    }
    if (std::none_of(named.begin(), named.end(), [](const Column &column) { return column.is_constant; }))
      throw InputError("no column names a constant.");
  }

  void SampleTable::rewind()
  {
    rows.reset();
    pieces.emplace(file);
    piece.clear();
    lines_before = 0;
  }

  bool SampleTable::next_fields()
  {
    while (true)
    {
      while (rows && rows->next())
        if (lines_before + rows->line() > header_line && // files that were joined repeat the header
            !std::equal(header.begin(), header.end(), rows->fields().begin(), rows->fields().end()))
          return true;
      rows.reset();
      lines_before += std::count(piece.begin(), piece.end(), '\n');
      piece = pieces->next();
      if (piece.empty())
        return false;
      rows.emplace(piece, delimiter);
    }
  }

  SampleTable::Row SampleTable::read_row() const
  {
    const std::vector<std::string_view> &fields = rows->fields();
    if (fields.size() > named.size() || (delimiter == ' ' && fields.size() < named.size()))
      throw InputError("expected " + std::to_string(named.size()) + " columns, but found " +
                       std::to_string(fields.size()) + "." +
                       (delimiter == ',' ? " With commas between the columns, decimals take a point." : ""));
    Row row;
    for (std::size_t i = 0; i < named.size(); ++i)
      if (const std::string_view field = i < fields.size() ? fields[i] : ""; !named[i].is_constant)
        row.push_back(replaced(field, "\"\"", "\""));
      else if (const double value = numbers.read(field); std::isfinite(value))
        row.push_back(exact_text(value));
      else
        throw InputError(
          "the value of " + named[i].name + " is missing." +
          (lines_before + rows->line() == header_line + 1 ? " If this row holds units, put them in brackets." : ""));
    return row;
  }

  SampleTable::Row SampleTable::next()
  {
    return in_file(
      [&]
      {
        if (!next_fields())
          throw InputError("the table has become shorter during the run.");
        return read_row();
      });
  }
} // namespace ventcel::data
