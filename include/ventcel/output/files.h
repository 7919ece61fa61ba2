#pragma once

#include <filesystem>
#include <optional>
#include <string>

/// Reading and writing that reports every failure, as a std::runtime_error with the file and the cause.
namespace ventcel
{
  /// Empty if the file does not exist.
  std::optional<std::string> stored_bytes(const std::filesystem::path &file);

  void append_bytes(const std::filesystem::path &file, std::string_view bytes);

  /// Waits until the file is on the disk.
  void flush_to_disk(const std::filesystem::path &file);

  /// Writes `scratch` and renames it, so that `file` is always either the old one or the whole new one.
  void replace_file(const std::filesystem::path &file, std::string_view bytes, const std::filesystem::path &scratch);

  /// Keeps other runs out of a folder while it lives. It locks a hidden file there, because a lock on the folder
  /// itself does not reach the other machines of NFS or Lustre.
  class FolderLock
  {
  public:
    explicit FolderLock(const std::filesystem::path &folder);
    FolderLock(const FolderLock &) = delete;
    ~FolderLock() { release(); }

    /// Also removes the file.
    void release();

  private:
    std::filesystem::path file;
    int descriptor = -1;
  };
} // namespace ventcel
