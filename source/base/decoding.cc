#include <ventcel/base/decoding.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>

#include <array>
#include <cerrno>
#include <fstream>

namespace ventcel
{
  namespace
  {
    constexpr char32_t replacement_character = 0xFFFD;

    char32_t byte_at(const std::string_view bytes, const std::size_t i)
    {
      return static_cast<unsigned char>(bytes[i]);
    }

    bool is_surrogate(const char32_t code)
    {
      return code >= 0xD800 && code <= 0xDFFF;
    }

    void append_utf8(std::string &text, const char32_t code)
    {
      constexpr std::array<char32_t, 4> lead = {0x00, 0xC0, 0xE0, 0xF0};
      unsigned int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      text += static_cast<char>(lead[trailing] | code >> (6 * trailing));
      while (trailing-- > 0)
        text += static_cast<char>(0x80 | (code >> (6 * trailing) & 0x3F));
    }

    /// The length of the UTF-8 character that `bytes` starts with, or zero if it is malformed.
    std::size_t utf8_length(const std::string_view bytes)
    {
      const char32_t lead = byte_at(bytes, 0);
      if (lead < 0x80)
        return 1;
      const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
      if (lead < 0xC0 || lead > 0xF4 || bytes.size() < length)
        return 0;

      char32_t code = lead & (0x7F >> length);
      for (std::size_t i = 1; i < length; ++i)
      {
        if ((byte_at(bytes, i) & 0xC0) != 0x80)
          return 0;
        code = code << 6 | (byte_at(bytes, i) & 0x3F);
      }
      constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
      return code >= smallest[length] && code <= 0x10FFFF && !is_surrogate(code) ? length : 0;
    }

    char32_t from_windows_1252(const char32_t byte)
    {
      constexpr std::array<char32_t, 32> from_0x80 = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                                      0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                                      0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                                      0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
      return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
    }

    enum class Encoding
    {
      bytes,
      utf16_little_endian,
      utf16_big_endian
    };

    /// Without a mark, UTF-16 shows in the zero high bytes of its ASCII characters.
    Encoding detect_encoding(const std::string_view bytes)
    {
      if (starts_with(bytes, "\xFF\xFE"))
        return Encoding::utf16_little_endian;
      if (starts_with(bytes, "\xFE\xFF"))
        return Encoding::utf16_big_endian;

      const std::string_view sample = bytes.substr(0, 1 << 16);
      std::array<std::size_t, 2> zeros{};
      for (std::size_t i = 0; i < sample.size(); ++i)
        zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
      if (zeros[1] > 4 * zeros[0] + sample.size() / 32)
        return Encoding::utf16_little_endian;
      if (zeros[0] > 4 * zeros[1] + sample.size() / 32)
        return Encoding::utf16_big_endian;
      return Encoding::bytes;
    }

    std::string from_utf16(const std::string_view bytes, const Encoding encoding)
    {
      const std::size_t high = encoding == Encoding::utf16_big_endian ? 0 : 1;
      const std::size_t n_units = bytes.size() / 2;
      const auto unit = [&](const std::size_t i)
      { return byte_at(bytes, 2 * i + high) << 8 | byte_at(bytes, 2 * i + 1 - high); };

      std::string text;
      for (std::size_t i = 0; i < n_units; ++i)
      {
        char32_t code = unit(i);
        if ((code & 0xFC00) == 0xD800 && i + 1 < n_units && (unit(i + 1) & 0xFC00) == 0xDC00)
          code = 0x10000 + ((code & 0x3FF) << 10 | (unit(++i) & 0x3FF));
        append_utf8(text, is_surrogate(code) ? replacement_character : code);
      }
      return text;
    }

    void unify_line_ends(std::string &text)
    {
      std::size_t kept = 0;
      char previous = '\0';
      for (const char c : text)
      {
        if (c != '\n' || previous != '\r')
          text[kept++] = c == '\r' ? '\n' : c;
        previous = c;
      }
      text.resize(kept);
    }
  } // namespace

  std::string read_bytes(const std::filesystem::path &path, const std::size_t limit)
  {
    const auto refusal = [&](const std::string &cause) { return InputError(to_utf8(path.string()) + ": " + cause); };
    const std::string too_large = "the file is larger than the limit of " + std::to_string(limit >> 20) + " MiB.";

    std::error_code error;
    if (std::filesystem::is_directory(path, error))
      throw refusal("this is a directory, not a file.");
    std::ifstream file(path, std::ios::binary);
    if (!file)
      throw refusal("cannot open the file (" + std::generic_category().message(errno) + ").");

    std::string bytes;
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error)
    {
      if (size > limit)
        throw refusal(too_large);
      bytes.reserve(size);
    }

    // A pipe has no size, so the limit is also checked while reading.
    std::array<char, 1 << 16> buffer{};
    while (file.read(buffer.data(), buffer.size()).gcount() > 0)
    {
      bytes.append(buffer.data(), file.gcount());
      if (bytes.size() > limit)
        throw refusal(too_large);
    }
    if (file.bad())
      throw refusal("cannot read the file to its end.");
    return bytes;
  }

  std::string to_utf8(std::string_view bytes)
  {
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty())
    {
      std::size_t valid = 0;
      for (std::size_t length = 1; length > 0 && valid < bytes.size(); valid += length)
        length = utf8_length(bytes.substr(valid));
      text += bytes.substr(0, valid);
      if (valid < bytes.size())
        append_utf8(text, from_windows_1252(byte_at(bytes, valid++)));
      bytes.remove_prefix(valid);
    }
    return text;
  }

  std::string decode_text(const std::string_view bytes)
  {
    const Encoding encoding = detect_encoding(bytes);
    std::string text = encoding == Encoding::bytes ? to_utf8(bytes) : from_utf16(bytes, encoding);

    constexpr std::string_view byte_order_mark = "\uFEFF";
    if (starts_with(text, byte_order_mark))
      text.erase(0, byte_order_mark.size());
    if (!text.empty() && text.back() == '\x1A') // the end-of-file mark of DOS editors
      text.pop_back();
    unify_line_ends(text);
    return text;
  }
} // namespace ventcel
