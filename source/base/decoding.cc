#include <ventcel/base/decoding.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <utility>

namespace ventcel
{
  namespace
  {
    /// What ICU's detector is shown: the lines around the first byte beyond ASCII, so that its time does not grow with
    /// the file. It is sure of UTF-8 only from four such letters on, so they stand four times. It knows Latin-1 only by
    /// its words, which a name or a table of numbers lacks, so some follow.
    std::string telling_sample(const std::string_view bytes)
    {
      constexpr std::size_t before = 256, after = 4096;
      const std::size_t first =
        std::find_if(bytes.begin(), bytes.end(), [](const char c) { return (c & 0x80) != 0; }) - bytes.begin();
      const std::size_t begin = (std::max(first, before) - before) / 4 * 4;
      const std::size_t end = std::min(bytes.find_first_of(" \t,;\r\n", first + after), first + 2 * after);
      const std::string lines = std::string(bytes.substr(begin, end - begin)) + "\n and the rest of the \n";
      return lines + lines + lines + lines;
    }

    std::string encoding_of(const std::string_view bytes)
    {
      UErrorCode status = U_ZERO_ERROR;
      const std::string sample = telling_sample(bytes);
      const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
      ucsdet_setText(detector.getAlias(), sample.data(), std::int32_t(sample.size()), &status);
      const UCharsetMatch *match = ucsdet_detect(detector.getAlias(), &status);
      if (match == nullptr)
        throw InputError("this is no text in any known encoding. Save it as UTF-8.");
      return ucsdet_getName(match, &status);
    }

    void require_decoded(const UErrorCode status)
    {
      if (U_FAILURE(status))
        throw InputError(std::string("the text cannot be decoded (") + u_errorName(status) + "). Save it as UTF-8.");
    }

    void drop_marks(std::string &text)
    {
      constexpr std::string_view byte_order_mark = "\uFEFF";
      if (starts_with(text, byte_order_mark))
        text.erase(0, byte_order_mark.size());
      if (!text.empty() && text.back() == '\x1A') // the end-of-file mark of DOS editors
        text.pop_back();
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

  std::string to_utf8(const std::string_view bytes)
  {
    UErrorCode status = U_ZERO_ERROR;
    const auto convert = [&, encoding = encoding_of(bytes)](std::string &text)
    {
      status = U_ZERO_ERROR;
      text.resize(ucnv_convert("UTF-8", encoding.c_str(), text.data(), std::int32_t(text.size()), bytes.data(),
                               std::int32_t(bytes.size()), &status));
    };
    std::string text(bytes.size(), '\0');
    convert(text);
    if (status == U_BUFFER_OVERFLOW_ERROR) // the text now has the length that it needs
      convert(text);
    require_decoded(status);
    return text;
  }

  std::string decode_text(const std::string_view bytes)
  {
    std::string text = to_utf8(bytes);
    drop_marks(text);
    unify_line_ends(text);
    return text;
  }

  struct TextPieces::Stream
  {
    std::ifstream file;
    icu::LocalUConverterPointer from, to;
    std::array<UChar, 256> pivot{};
    UChar *pivot_begin = pivot.data(), *pivot_end = pivot.data();

    std::string read()
    {
      std::string bytes(1 << 18, '\0');
      bytes.resize(file.read(bytes.data(), std::streamsize(bytes.size())).gcount());
      if (file.bad())
        throw InputError("cannot read the file to its end.");

      UErrorCode status = U_ZERO_ERROR;
      if (from.isNull())
      {
        from.adoptInstead(ucnv_open(encoding_of(bytes).c_str(), &status));
        to.adoptInstead(ucnv_open("UTF-8", &status));
      }
      std::string text(4 * (bytes.size() + pivot.size()), '\0');
      char *target = text.data();
      const char *source = bytes.data();
      ucnv_convertEx(to.getAlias(), from.getAlias(), &target, target + text.size(), &source, source + bytes.size(),
                     pivot.data(), &pivot_begin, &pivot_end, pivot.data() + pivot.size(), UBool(0), UBool(file.eof()),
                     &status);
      require_decoded(status);
      text.resize(target - text.data());
      return text;
    }
  };

  TextPieces::TextPieces(const std::filesystem::path &path)
    : stream(std::make_unique<Stream>())
  {
    if (std::error_code error; !std::filesystem::is_regular_file(path, error))
      throw InputError(error ? "cannot open the file (" + error.message() + ")." : "this is no regular file.");
    stream->file.open(path, std::ios::binary);
    if (!stream->file)
      throw InputError("cannot open the file (" + std::generic_category().message(errno) + ").");
  }

  TextPieces::~TextPieces() = default;

  std::string TextPieces::next()
  {
    std::string text = std::exchange(rest, "");
    if (!stream->file.eof())
      text += stream->read();
    if (!stream->file.eof())
    {
      // A "\r" at the very end may be half of a line's end.
      const std::size_t end = text.find_last_of("\r\n", text.size() - (text.back() == '\r' ? 2 : 1)) + 1;
      if (end == 0)
        throw InputError("a line is longer than the limit of 256 KiB.");
      rest = text.substr(end);
      text.resize(end);
    }
    drop_marks(text);
    unify_line_ends(text);
    return text;
  }
} // namespace ventcel
