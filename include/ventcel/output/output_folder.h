#pragma once

#include <ventcel/output/checkpoint.h>
#include <ventcel/output/files.h>

#include <map>
#include <set>

namespace ventcel
{
  /// An output folder as a transaction. A run writes into a subfolder, and its files replace the earlier results only
  /// when it has finished. A list in the folder says which files are ours; no other is replaced or removed.
  class OutputFolder
  {
  public:
    /// Creates and locks the folder, and changes no result in it. `names` are all the files that the run will
    /// write. Throws InputError if one of them is there and is not ours.
    OutputFolder(std::filesystem::path folder, const std::vector<std::string> &names);

    static std::filesystem::path checkpoint_file(const std::filesystem::path &folder);

    /// Saves a checkpoint, and only then drops what an unfinished run or an earlier pass has left.
    void start(std::string_view first_checkpoint);

    /// Takes an unfinished run's files back to where they were at a checkpoint. Throws InputError if they have changed.
    void resume(const std::vector<FileMark> &marks);

    /// Adds to a file of this run.
    void append(const std::string &name, std::string_view bytes);

    bool has(const std::string &name) const { return files.count(name) > 0; }

    /// Puts all that has been added on the disk, and says how far each file has come.
    std::vector<FileMark> flush();

    void save_checkpoint(std::string_view bytes) const;

    /// Replaces the earlier results, `last_name` last, so that its presence shows a complete set.
    void publish(const std::string &last_name);

    /// Drops this run's files, and the folder if nothing else is in it.
    void discard();

  private:
    struct StagedFile
    {
      FileMark mark;
      std::string pending;
      bool on_disk = false;
    };

    void write_pending(StagedFile &file) const;
    void write_list(const std::set<std::string> &names) const;

    /// Removes our files from the subfolder, except those of this run.
    void clear_staging() const;

    std::filesystem::path directory;
    std::filesystem::path staging;
    bool created;
    FolderLock lock;
    std::set<std::string> earlier_files;
    std::map<std::string, StagedFile> files;
  };
} // namespace ventcel
