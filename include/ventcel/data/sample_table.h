#pragma once

#include <ventcel/base/decoding.h>
#include <ventcel/data/rows.h>
#include <ventcel/data/spelled_numbers.h>
#include <ventcel/input/formula.h>

#include <cstdint>
#include <optional>

namespace ventcel::data
{
  constexpr std::size_t most_samples = 1'000'000;

  /// A table whose columns name constants, and whose rows are samples of them. It is read piece by piece.
  class SampleTable
  {
  public:
    struct Column
    {
      std::string name;
      bool is_constant = true; ///< else it only labels the rows, as `id` does
    };

    /// For each column: a number with all its digits, or a label.
    using Row = std::vector<std::string>;

    /// Checks every row. `titles` stand for a header that the file lacks. Throws InputError, with the file and line.
    SampleTable(std::filesystem::path path, const input::Constants &constants, const std::vector<std::string> &titles);
    SampleTable(const SampleTable &) = delete;

    const std::vector<Column> &columns() const { return named; }
    std::size_t size() const { return n_rows; }

    /// Of what the table says, however it is spelled.
    std::uint32_t checksum() const { return sum; }

    /// One row after another, size() times.
    Row next();

    /// Back to before the first row.
    void rewind();

  private:
    bool next_fields();
    void find_header(const input::Constants &constants);
    void name_columns(const std::vector<std::string_view> &titles, const input::Constants &constants);
    Row read_row() const;

    /// The result of `read()`. An InputError from there is given the place.
    template <typename Read>
    auto in_file(const Read &read);

    const std::filesystem::path file;
    std::vector<Column> named;
    std::vector<std::string> header; ///< as it is typed
    std::size_t header_line = 0;     ///< or that of its units
    char delimiter = ' ';
    SpelledNumbers numbers;
    std::size_t n_rows = 0;
    std::uint32_t sum = 0;

    std::optional<TextPieces> pieces;
    std::string piece;
    std::optional<Rows> rows; ///< of the piece
    std::size_t lines_before = 0;
  };
} // namespace ventcel::data
