#include <ventcel/base/input_error.h>
#include <ventcel/base/limits.h>
#include <ventcel/base/words.h>

#include <unicode/bytestream.h>
#include <unicode/casemap.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// The fewest insertions, deletions and replacements that turn `a` into `b` (Levenshtein).
    std::size_t edit_distance(const std::string_view a, const std::string_view b)
    {
      std::vector<std::size_t> row(b.size() + 1);
      std::iota(row.begin(), row.end(), 0);
      for (const char letter : a)
      {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j)
        {
          const std::size_t replacing = diagonal + (letter == b[j - 1] ? 0 : 1);
          diagonal = row[j];
          row[j] = std::min({replacing, row[j] + 1, row[j - 1] + 1});
        }
      }
      return row.back();
    }
  } // namespace

  std::string_view trimmed(const std::string_view text)
  {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(' ') + 1 - first);
  }

  std::string_view unquoted(const std::string_view text)
  {
    constexpr std::array<std::array<std::string_view, 2>, 4> pairs = {
      {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}}};
    for (const auto &[open, close] : pairs)
      if (text.size() >= open.size() + close.size() && starts_with(text, open) &&
          text.substr(text.size() - close.size()) == close)
        return text.substr(open.size(), text.size() - open.size() - close.size());
    return text;
  }

  std::string single_spaced(const std::string_view text)
  {
    std::string result(trimmed(text));
    const auto both_spaces = [](const char a, const char b) { return a == ' ' && b == ' '; };
    result.erase(std::unique(result.begin(), result.end(), both_spaces), result.end());
    return result;
  }

  std::string folded(const std::string_view text)
  {
    // Unicode's own folding would also make one name of "Maße" and "Masse".
    std::string result;
    icu::StringByteSink<std::string> sink(&result);
    UErrorCode status = U_ZERO_ERROR;
    icu::CaseMap::utf8ToLower("", 0, single_spaced(text), sink, nullptr, status);
    return result;
  }

  std::string replaced(std::string_view text, const std::string_view old_part, const std::string_view new_part)
  {
    std::string result;
    for (std::size_t at = text.find(old_part); at != std::string_view::npos; at = text.find(old_part))
    {
      result.append(text.substr(0, at)).append(new_part);
      text.remove_prefix(at + old_part.size());
    }
    return result.append(text);
  }

  std::vector<std::string_view> split(const std::string_view text, const char separator)
  {
    std::vector<std::string_view> items;
    if (trimmed(text).empty())
      return items;

    std::size_t begin = 0;
    const auto end_item = [&](const std::size_t end)
    {
      items.push_back(trimmed(text.substr(begin, end - begin)));
      if (items.back().empty())
        throw InputError(std::string("a value is missing before or after a \"") + separator + "\".");
      if (items.size() > limits::list_items)
        throw InputError("the list is longer than the limit of " + std::to_string(limits::list_items) + " items.");
      begin = end + 1;
    };

    std::size_t depth = 0;
    bool inside_quotes = false;
    for (std::size_t i = 0; i < text.size(); ++i)
      if (text[i] == '"')
        inside_quotes = !inside_quotes;
      else if (inside_quotes)
        continue;
      else if (text[i] == '(')
        ++depth;
      else if (text[i] == ')' && depth > 0)
        --depth;
      else if (text[i] == separator && depth == 0)
        end_item(i);
    end_item(text.size());
    return items;
  }

  std::string joined(const std::vector<std::string> &items, const std::string_view separator)
  {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i)
      text.append(i == 0 ? "" : separator).append(items[i]);
    return text;
  }

  std::string shortened(const std::string_view text)
  {
    std::size_t length = 100;
    if (text.size() <= length)
      return std::string(text);
    while (length > 0 && (text[length] & 0xC0) == 0x80) // never cut within a character
      --length;
    return std::string(text.substr(0, length)) + "...";
  }

  std::string in_quotes(const std::string_view text)
  {
    return '"' + shortened(text) + '"';
  }

  std::string suggestion(const std::string_view word, const std::vector<std::string> &candidates)
  {
    const std::string typed = folded(shortened(word));
    const std::string *nearest = nullptr;
    std::size_t smallest = (typed.size() + 4) / 3 + (typed.size() > 3 ? 1 : 0); // about a third may be wrong
    for (const std::string &candidate : candidates)
    {
      const std::string known = folded(candidate);
      const bool overlaps = std::min(typed.size(), known.size()) > 3 &&
                            (known.find(typed) != std::string::npos || typed.find(known) != std::string::npos);
      const std::size_t distance = std::min(edit_distance(typed, known), overlaps ? 2 : smallest);
      if (distance < smallest)
      {
        smallest = distance;
        nearest = &candidate;
      }
    }
    return nearest != nullptr ? " Did you mean " + in_quotes(*nearest) + "?" : "";
  }
} // namespace ventcel
