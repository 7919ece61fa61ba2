#include <ventcel/output/files.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <utility>

namespace ventcel
{
  namespace
  {
    [[noreturn]] void fail(const std::string &action, const std::filesystem::path &file, const int error = errno)
    {
      throw std::runtime_error("cannot " + action + " " + file.string() + ": " + std::strerror(error));
    }

    void write_bytes(const std::filesystem::path &file, std::string_view bytes, const int mode, const bool flush)
    {
      const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
      if (descriptor < 0)
        fail("write", file);
      int error = 0;
      while (!bytes.empty() && error == 0)
        if (const ssize_t count = write(descriptor, bytes.data(), bytes.size()); count >= 0)
          bytes.remove_prefix(count);
        else if (errno != EINTR)
          error = errno;
      if (error == 0 && flush && fdatasync(descriptor) != 0 && errno != EINVAL)
        error = errno;
      if (close(descriptor) != 0 && error == 0)
        error = errno;
      if (error != 0)
        fail("write", file, error);
    }

    bool has_lost_its_name(const int descriptor, const std::filesystem::path &file)
    {
      struct stat opened = {}, named = {};
      if (stat(file.c_str(), &named) != 0)
        return errno == ENOENT;
      return fstat(descriptor, &opened) == 0 && opened.st_ino != named.st_ino;
    }
  } // namespace

  std::optional<std::string> stored_bytes(const std::filesystem::path &file)
  {
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
      return std::nullopt;
    std::string bytes(std::filesystem::file_size(file), '\0');
    if (!std::ifstream(file, std::ios::binary).read(bytes.data(), bytes.size()))
      fail("read", file);
    return bytes;
  }

  void append_bytes(const std::filesystem::path &file, const std::string_view bytes)
  {
    write_bytes(file, bytes, O_APPEND, false);
  }

  void flush_to_disk(const std::filesystem::path &file)
  {
    write_bytes(file, {}, O_APPEND, true);
  }

  void replace_file(const std::filesystem::path &file, const std::string_view bytes,
                    const std::filesystem::path &scratch)
  {
    try
    {
      write_bytes(scratch, bytes, O_TRUNC, true);
    }
    catch (const std::runtime_error &)
    {
      unlink(scratch.c_str());
      throw;
    }
    if (rename(scratch.c_str(), file.c_str()) != 0)
      fail("replace", file);
  }

  FolderLock::FolderLock(const std::filesystem::path &folder)
    : file(folder / ".ventcel-lock")
  {
    // A run that ends just now removes the file that this one has opened. Then the next file counts.
    while (descriptor < 0)
    {
      descriptor = open(file.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
      if (descriptor < 0)
        fail("write", file);

      // A file system without locks is no reason to stop.
      if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      {
        close(descriptor);
        throw std::runtime_error("another run is writing to " + folder.string());
      }
      if (has_lost_its_name(descriptor, file))
        close(std::exchange(descriptor, -1));
    }
  }

  void FolderLock::release()
  {
    if (descriptor < 0)
      return;
    unlink(file.c_str());
    close(std::exchange(descriptor, -1));
  }
} // namespace ventcel
