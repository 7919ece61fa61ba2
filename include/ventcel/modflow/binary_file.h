#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace ventcel::modflow
{
  /// A stream of numbers and words without record markers, as MODFLOW 6 writes it.
  /// Every refusal is an InputError that is led by the file's name.
  class BinaryFile
  {
  public:
    BinaryFile(const std::filesystem::path &path, std::uint64_t size_limit);

    std::uint64_t position() const { return offset; }
    std::uint64_t bytes_left() const { return size - offset; }

    /// Also starts a new checksum().
    void seek(std::uint64_t new_position);

    /// Passes over values that the file must hold.
    void skip(std::uint64_t length, std::size_t bytes_each);

    /// Of the bytes that have been read.
    std::uint32_t checksum() const { return sum; }

    /// Refuses a file that is too short before it takes the memory.
    template <typename T>
    std::vector<T> array(const std::uint64_t length)
    {
      std::vector<T> values;
      append(values, length);
      return values;
    }

    /// The same onto the end of a list.
    template <typename T>
    void append(std::vector<T> &values, const std::uint64_t length)
    {
      require(length, sizeof(T));
      values.resize(values.size() + length);
      read(values.data() + (values.size() - length), length * sizeof(T));
    }

    /// The same without moving on.
    template <typename T>
    std::vector<T> peek(const std::uint64_t length)
    {
      const std::uint32_t sum_before = sum;
      std::vector<T> values = array<T>(length);
      seek(offset - length * sizeof(T));
      sum = sum_before;
      return values;
    }

    std::int32_t integer() { return array<std::int32_t>(1)[0]; }

    /// A field of this many bytes as UTF-8, without the blanks around it.
    std::string text(std::size_t length);

    [[noreturn]] void refuse(const std::string &cause) const;

    /// For something that MODFLOW does not write.
    [[noreturn]] void refuse_as_damaged(const std::string &cause) const;

    const std::string name;

  private:
    void require(std::uint64_t length, std::size_t bytes_each) const;
    void read(void *target, std::size_t n_bytes);

    std::ifstream stream;
    std::uint64_t size = 0;
    std::uint64_t offset = 0;
    std::uint32_t sum = 0;
  };
} // namespace ventcel::modflow
