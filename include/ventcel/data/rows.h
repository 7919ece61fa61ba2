#pragma once

#include <string_view>
#include <vector>

namespace ventcel::data
{
  /// The rows of a table in text, with tabs, semicolons, bars, commas or spaces between its fields.
  class Rows
  {
  public:
    /// Finds the delimiter. The text must outlive this object.
    explicit Rows(std::string_view table);
    Rows(std::string_view table, char known_delimiter);

    /// Moves to the next row that has anything in it and is no comment. False at the end.
    bool next();

    /// Trimmed, without their quotes, and without the empty ones at the end of the row.
    const std::vector<std::string_view> &fields() const { return row; }

    /// Where the row begins, from 1.
    std::size_t line() const { return first_line; }

    char delimiter() const { return separator; }

    /// A header may stand behind the sign of a comment, as NumPy writes it.
    bool keeps_comments = false;

  private:
    void split_row();

    std::string_view text;
    char separator = ' ';
    std::size_t position = 0;
    std::size_t lines_read = 0;
    std::size_t first_line = 0;
    std::vector<std::string_view> row;
  };
} // namespace ventcel::data
