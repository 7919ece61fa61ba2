#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/modflow/binary_file.h>

#include <algorithm>
#include <cerrno>

namespace ventcel::modflow
{
  BinaryFile::BinaryFile(const std::filesystem::path &path, const std::uint64_t size_limit)
    : name(to_utf8(path.string()))
  {
    std::error_code error;
    if (exists(path, error) && !is_regular_file(path, error))
      refuse("this is not a plain file.");
    stream.open(path, std::ios::binary | std::ios::ate);
    if (!stream)
      refuse("cannot open the file (" + std::generic_category().message(errno) + ").");
    size = stream.tellg();
    if (size > size_limit)
      refuse("the file is larger than the limit of " + std::to_string(size_limit >> 30) + " GiB.");
    seek(0);
  }

  void BinaryFile::seek(const std::uint64_t new_position)
  {
    offset = std::min(new_position, size);
    stream.seekg(offset);
    sum = 0;
  }

  void BinaryFile::skip(const std::uint64_t length, const std::size_t bytes_each)
  {
    require(length, bytes_each);
    offset += length * bytes_each;
    stream.seekg(offset);
  }

  std::string BinaryFile::text(const std::size_t length)
  {
    std::vector<char> bytes = array<char>(length);
    std::replace_if(
      bytes.begin(), bytes.end(), [](const char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
    return to_utf8(trimmed({bytes.data(), bytes.size()}));
  }

  void BinaryFile::refuse(const std::string &cause) const
  {
    throw InputError(name + ": " + cause);
  }

  void BinaryFile::refuse_as_damaged(const std::string &cause) const
  {
    refuse(cause + ". The file is damaged: run MODFLOW again.");
  }

  void BinaryFile::require(const std::uint64_t length, const std::size_t bytes_each) const
  {
    if (length > bytes_left() / bytes_each)
      refuse("the file is cut short: it ends at byte " + std::to_string(size) +
             ", within a record. Run MODFLOW to its end, or copy the file again.");
  }

  void BinaryFile::read(void *target, const std::size_t n_bytes)
  {
    char *const bytes = static_cast<char *>(target);
    if (!stream.read(bytes, n_bytes))
      refuse("cannot read the file to its end.");
    offset += n_bytes;
    sum = ventcel::checksum({bytes, n_bytes}, sum);
  }
} // namespace ventcel::modflow
