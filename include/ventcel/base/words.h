#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Small operations on UTF-8 text, for reading words and for writing messages about them.
namespace ventcel
{
  inline bool is_digit(const char c)
  {
    return c >= '0' && c <= '9';
  }

  inline bool starts_with(const std::string_view text, const std::string_view start)
  {
    return text.substr(0, start.size()) == start;
  }

  /// Without leading and trailing spaces.
  std::string_view trimmed(std::string_view text);

  /// Without a pair of quotation marks around it, if it has one.
  std::string_view unquoted(std::string_view text);

  /// Trimmed, with one space between words.
  std::string single_spaced(std::string_view text);

  /// What the results call a section: the unnamed one is "(default)".
  inline std::string shown_name(const std::string &name)
  {
    return name.empty() ? "(default)" : name;
  }

  /// Single-spaced and in lower case: the form in which names are compared.
  std::string folded(std::string_view text);

  std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part);

  /// The trimmed items between separators that stand outside parentheses and double quotes. Empty text has none.
  /// Throws InputError for an empty item, and for more than limits::list_items.
  std::vector<std::string_view> split(std::string_view text, char separator);

  std::string joined(const std::vector<std::string> &items, std::string_view separator);

  /// The start of a long text, for a message.
  std::string shortened(std::string_view text);

  /// Shortened and in double quotes.
  std::string in_quotes(std::string_view text);

  /// " Did you mean ...?" with the candidate nearest to `word`, or nothing if none is near.
  std::string suggestion(std::string_view word, const std::vector<std::string> &candidates);
} // namespace ventcel
