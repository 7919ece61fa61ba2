#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace ventcel
{
  /// The contents of a file. Throws InputError, led by the path, if it is unreadable or longer than `limit`.
  std::string read_bytes(const std::filesystem::path &path, std::size_t limit);

  /// Valid UTF-8, from the encoding that ICU detects.
  std::string to_utf8(std::string_view bytes);

  /// A text file as valid UTF-8, with no byte-order mark and with "\n" between lines.
  std::string decode_text(std::string_view bytes);

  /// A file of any size as decode_text() gives it, but in pieces of whole lines. Its errors do not name the file.
  class TextPieces
  {
  public:
    explicit TextPieces(const std::filesystem::path &path);
    TextPieces(const TextPieces &) = delete;
    ~TextPieces();

    /// Empty at the end.
    std::string next();

  private:
    struct Stream;
    std::unique_ptr<Stream> stream;
    std::string rest;
  };
} // namespace ventcel
