#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ventcel::mesh
{
  /// Reads the words and numbers of a Gmsh file in turn. Sections start and end with words; the numbers in between
  /// are text or binary. Throws InputError, without the place, for anything but what is asked for.
  class GmshScanner
  {
  public:
    explicit GmshScanner(std::string_view contents);

    /// Empty at the end of the file. It passes over comments, from a # to the end of the line.
    std::string_view word();
    std::string_view rest_of_line();
    bool is_quote_next() const;
    void expect(std::string_view wanted);
    void skip_past(std::string_view wanted);

    /// Reads the binary number 1 that shows the byte order. A size() will have this many bytes.
    void read_byte_order(std::size_t bytes_of_size);

    /// In a binary file, numbers are binary from the next line to the next word. In a text file it does nothing.
    void begin_data();

    int integer();

    /// Not negative. Binary, the first has 4 bytes, and the second is the writer's size_t.
    std::size_t natural();
    std::size_t size();

    /// Finite.
    double real();

    void skip_integers(std::size_t n);
    void skip_sizes(std::size_t n);
    void skip_reals(std::size_t n); ///< they need not be finite

    /// The line in a text file, and the byte in a binary one.
    unsigned int place() const;

    /// Says that the file is damaged, and why.
    [[noreturn]] static void refuse(const std::string &cause);

  private:
    template <typename Number>
    Number from_text();

    template <typename Number>
    Number from_bytes();

    std::string_view take(std::size_t length);

    std::size_t total_bytes;
    std::string_view rest;
    unsigned int line = 1;
    std::size_t size_bytes = 0; ///< zero in a text file
    bool is_swapped = false;    ///< the file's byte order is not this machine's
    bool is_in_data = false;    ///< among binary numbers
  };
} // namespace ventcel::mesh
