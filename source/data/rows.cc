#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/data/rows.h>
#include <ventcel/data/spelled_numbers.h>

#include <algorithm>

namespace ventcel::data
{
  namespace
  {
    /// A spreadsheet's failed cell, such as #N/A, also starts with the sign.
    bool starts_comment(const std::string_view line)
    {
      const auto failures = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
      return line.front() == '%' ||
             (line.front() == '#' && std::none_of(failures.begin(), failures.end(),
                                                  [&](const char *failure) { return starts_with(line, failure); }));
    }

    /// A row of data as it is typed, without what stands in quotes: the last of the first lines that has numbers, or
    /// else the very first.
    std::string sample_row(std::string_view text)
    {
      std::string sample(text.substr(0, std::min<std::size_t>(text.find('\n'), 10'000)));
      for (unsigned int n = 0; n < 200 && !text.empty(); ++n)
      {
        const std::size_t end = std::min(text.find('\n'), text.size());
        const std::string_view line = text.substr(0, end);
        text.remove_prefix(std::min(end + 1, text.size()));
        if (std::count_if(line.begin(), line.end(), is_digit) < 2 || starts_comment(line))
          continue;
        std::string bare;
        bool quoted = false;
        for (const char c : line.substr(0, 10'000))
        {
          quoted = quoted != (c == '"');
          bare += quoted || c == '"' ? '0' : c;
        }
        if (!quoted)
          sample = bare;
      }
      return sample;
    }

    char find_delimiter(const std::string_view text)
    {
      const std::string sample = sample_row(text);
      const std::size_t start = sample.find_first_not_of(" \t"), end = sample.find_last_not_of(" \t") + 1;
      const std::string row = start == std::string::npos ? "" : sample.substr(start, end - start);
      for (const char sign : {';', '|'})
        if (row.find(sign) != std::string::npos)
          return sign;

      // In "1,5 2,5" the commas are decimal, and in "1, 5, 2" or "1,5,site A" they are not.
      const bool has_tab = row.find('\t') != std::string::npos;
      if (has_tab && row.find(",\t") == std::string::npos)
        return '\t';
      const std::string spaced = single_spaced(row);
      bool all_numbers = spaced.find(' ') != std::string::npos && spaced.find(", ") == std::string::npos &&
                         spaced.find(" ,") == std::string::npos;
      for (std::size_t begin = 0; all_numbers && begin < spaced.size();)
      {
        const std::size_t stop = std::min(spaced.find(' ', begin), spaced.size());
        all_numbers = SpelledNumbers::could_be_number(std::string_view(spaced).substr(begin, stop - begin));
        begin = stop + 1;
      }
      return all_numbers || row.find(',') == std::string::npos ? ' ' : ',';
    }
  } // namespace

  Rows::Rows(const std::string_view table)
    : Rows(table, find_delimiter(table))
  {
  }

  Rows::Rows(const std::string_view table, const char known_delimiter)
    : text(table)
    , separator(known_delimiter)
  {
  }

  bool Rows::next()
  {
    while (position < text.size())
    {
      first_line = ++lines_read;
      const bool is_comment = starts_comment(text.substr(position));
      if (is_comment && (!keeps_comments || text.substr(position, text.find('\n', position) - position).find('"') !=
                                              std::string_view::npos))
      {
        position = std::min(text.find('\n', position), text.size()) + 1;
        continue;
      }
      position += is_comment;
      split_row();
      while (!row.empty() && row.back().empty())
        row.pop_back();
      if (!row.empty() && !(is_comment && std::any_of(row.begin(), row.end(), SpelledNumbers::could_be_number)))
        return true;
    }
    return false;
  }

  void Rows::split_row()
  {
    const auto at = [&](const std::size_t i) { return i < text.size() ? text[i] : '\n'; };
    const auto is_padding = [&](const char c) { return c == ' ' || (c == '\t' && separator != '\t'); };
    const auto ends_field = [&](const char c)
    { return c == separator || c == '\n' || (separator == ' ' && c == '\t'); };

    row.clear();
    do
    {
      while (is_padding(at(position)))
        ++position;
      std::size_t begin = position;
      const bool is_quoted = at(position) == '"';
      for (; at(position) == '"'; ++position) // "" stands for a quote, and so only opens the text again
      {
        const std::size_t close = text.find('"', position + 1);
        if (close == std::string_view::npos)
          throw InputError("a quotation mark is not closed.");
        lines_read += std::count(text.begin() + position, text.begin() + close, '\n');
        position = close;
      }
      while (!ends_field(at(position)))
        ++position;

      std::size_t end = position;
      while (end > begin && is_padding(text[end - 1]))
        --end;
      begin = std::min(begin, text.size());
      const std::string_view field = text.substr(begin, end - begin);
      row.push_back(is_quoted ? trimmed(unquoted(field)) : field);
    } while (at(position++) != '\n');
  }
} // namespace ventcel::data
