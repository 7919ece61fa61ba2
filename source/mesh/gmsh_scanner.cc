#include <ventcel/base/decoding.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/gmsh_scanner.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>

namespace ventcel::mesh
{
  namespace
  {
    bool is_blank(const char c)
    {
      return c == ' ' || c == '\n' || c == '\t' || c == '\r';
    }

    [[noreturn]] void refuse_word(const std::string_view found, const std::string &wanted)
    {
      const bool is_text =
        std::none_of(found.begin(), found.end(), [](const char c) { return static_cast<unsigned char>(c) < ' '; });
      GmshScanner::refuse("expected " + wanted + ", but " +
                          (found.empty() ? "the file ends"
                           : is_text     ? "found " + in_quotes(to_utf8(found))
                                         : "found binary data"));
    }
  } // namespace

  GmshScanner::GmshScanner(const std::string_view contents)
    : total_bytes(contents.size())
    , rest(contents)
  {
  }

  void GmshScanner::refuse(const std::string &cause)
  {
    throw InputError(cause + ". The file is damaged or incomplete: save it again in Gmsh.");
  }

  std::string_view GmshScanner::take(const std::size_t length)
  {
    const std::string_view taken = rest.substr(0, length);
    rest.remove_prefix(taken.size());
    return taken;
  }

  std::string_view GmshScanner::word()
  {
    is_in_data = false;
    while (!rest.empty() && (is_blank(rest.front()) || rest.front() == '#'))
      if (rest.front() == '#')
        rest_of_line();
      else
        line += take(1) == "\n" ? 1 : 0;
    return take(std::find_if(rest.begin(), rest.end(), [](const char c) { return is_blank(c); }) - rest.begin());
  }

  std::string_view GmshScanner::rest_of_line()
  {
    return take(rest.find_first_of("\r\n"));
  }

  bool GmshScanner::is_quote_next() const
  {
    const std::size_t next = rest.find_first_not_of(" \t");
    return next != std::string_view::npos && rest[next] == '"';
  }

  void GmshScanner::expect(const std::string_view wanted)
  {
    if (const std::string_view found = word(); found != wanted)
      refuse_word(found, std::string(wanted));
  }

  void GmshScanner::skip_past(const std::string_view wanted)
  {
    for (std::string_view found = word(); found != wanted; found = word())
      if (found.empty())
        refuse_word(found, shortened(to_utf8(wanted)));
  }

  void GmshScanner::read_byte_order(const std::size_t bytes_of_size)
  {
    if (bytes_of_size != 4 && bytes_of_size != 8)
      refuse("expected numbers of 4 or 8 bytes, but the header says " + std::to_string(bytes_of_size));
    size_bytes = bytes_of_size;
    begin_data();
    const int one = integer();
    is_swapped = one == 1 << 24;
    if (one != 1 && !is_swapped)
      refuse("the binary number 1 that shows the byte order is missing");
  }

  void GmshScanner::begin_data()
  {
    if (size_bytes == 0)
      return;
    if (!trimmed(rest_of_line()).empty() || (!rest.empty() && take(1) != "\n"))
      refuse("expected a line feed before the binary data; a transfer as text may have changed it");
    is_in_data = true;
  }

  template <typename Number>
  Number GmshScanner::from_text()
  {
    const std::string_view text = word();
    const bool has_plus = text.size() > 1 && text[0] == '+' && text[1] != '-';
    const char *const end = text.data() + text.size();
    Number value = 0;
    const auto [stop, error] = std::from_chars(text.data() + (has_plus ? 1 : 0), end, value);
    if (error != std::errc() || stop != end)
      refuse_word(text, std::is_integral_v<Number> ? "a whole number" : "a number with a decimal point");
    return value;
  }

  template <typename Number>
  Number GmshScanner::from_bytes()
  {
    std::array<char, sizeof(Number)> bytes{};
    if (take(bytes.size()).copy(bytes.data(), bytes.size()) < bytes.size())
      refuse("the file ends within its binary data");
    if (is_swapped)
      std::reverse(bytes.begin(), bytes.end());
    Number value = 0;
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }

  int GmshScanner::integer()
  {
    return is_in_data ? from_bytes<std::int32_t>() : from_text<int>();
  }

  std::size_t GmshScanner::natural()
  {
    return is_in_data ? from_bytes<std::uint32_t>() : from_text<std::size_t>();
  }

  std::size_t GmshScanner::size()
  {
    return is_in_data && size_bytes == 8 ? from_bytes<std::uint64_t>() : natural();
  }

  double GmshScanner::real()
  {
    const double value = is_in_data ? from_bytes<double>() : from_text<double>();
    if (!std::isfinite(value))
      refuse("expected a finite number, but found " + non_finite_text(value));
    return value;
  }

  void GmshScanner::skip_integers(std::size_t n)
  {
    for (; n > 0; --n)
      is_in_data ? void(integer()) : void(real());
  }

  void GmshScanner::skip_sizes(std::size_t n)
  {
    for (; n > 0; --n)
      is_in_data ? void(size()) : void(real());
  }

  void GmshScanner::skip_reals(std::size_t n)
  {
    for (; n > 0; --n)
      is_in_data ? void(from_bytes<double>()) : void(word());
  }

  unsigned int GmshScanner::place() const
  {
    return size_bytes == 0 ? line : total_bytes - rest.size();
  }
} // namespace ventcel::mesh
