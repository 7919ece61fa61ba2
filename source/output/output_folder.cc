#include <ventcel/base/checksum.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/output_folder.h>

#include <fstream>
#include <sstream>

namespace ventcel
{
  namespace fs = std::filesystem;

  namespace
  {
    constexpr const char *list_name = ".ventcel-files";
    constexpr const char *staging_name = "unfinished";
    constexpr const char *scratch_name = "being-written.tmp";

    bool create(const fs::path &folder)
    {
      std::error_code error;
      const bool is_new = fs::create_directories(folder, error);
      if (error)
        throw std::runtime_error("cannot create the folder " + folder.string() + ": " + error.message());
      return is_new;
    }

    /// Whether a file still starts with what it had at the mark.
    bool reaches(const fs::path &path, const FileMark &mark)
    {
      std::ifstream file(path, std::ios::binary);
      std::uint32_t sum = 0;
      std::string piece;
      for (std::uint64_t left = mark.size; left > 0 && file; left -= piece.size())
      {
        piece.resize(std::min<std::uint64_t>(left, 1 << 16));
        file.read(piece.data(), std::streamsize(piece.size()));
        sum = checksum(piece, sum);
      }
      return file && sum == mark.checksum;
    }
  } // namespace

  OutputFolder::OutputFolder(fs::path folder, const std::vector<std::string> &names)
    : directory(std::move(folder))
    , staging(directory / staging_name)
    , created(create(directory))
    , lock(directory)
  {
    std::istringstream list(stored_bytes(directory / list_name).value_or(""));
    for (std::string name; list >> name;)
      if (file_names::is_result(name))
        earlier_files.insert(name);

    for (const std::string &name : names)
      if (const fs::file_status status = fs::symlink_status(directory / name);
          fs::exists(status) && (earlier_files.count(name) == 0 || fs::is_directory(status)))
        throw InputError(
          (directory / name).string() +
          ": Ventcel did not write this, and the run would replace it. Move it, or choose another output folder.");

    // One run is no newer version of many.
    if (std::find(names.begin(), names.end(), file_names::samples) == names.end())
      for (const fs::path &place : {directory, staging})
        if (fs::exists(place / file_names::samples) &&
            (place == staging || earlier_files.count(file_names::samples) > 0))
          throw InputError((place / file_names::samples).string() +
                           ": this holds the results of samples, and a run without --samples would remove it. Move it, "
                           "or choose another output folder.");
  }

  fs::path OutputFolder::checkpoint_file(const fs::path &folder)
  {
    return folder / staging_name / "checkpoint.bin";
  }

  void OutputFolder::clear_staging() const
  {
    for (const fs::directory_entry &entry : fs::directory_iterator(staging))
      if (const std::string name = entry.path().filename();
          name == scratch_name || (file_names::is_result(name) && files.count(name) == 0))
        fs::remove(entry);
  }

  void OutputFolder::start(const std::string_view first_checkpoint)
  {
    // Our subfolder gets its checkpoint before any result, and loses it only when its results are listed.
    create(staging);
    if (fs::exists(staging / list_name))
      throw InputError(staging.string() +
                       ": a run works in this folder, but it holds the results of another. Move it.");
    for (const fs::directory_entry &entry : fs::directory_iterator(staging))
      if (const std::string name = entry.path().filename();
          file_names::is_result(name) && earlier_files.count(name) == 0 && !fs::exists(checkpoint_file(directory)))
        throw InputError(staging.string() + ": a run works in this folder, but it holds " + name +
                         " and no checkpoint. Move or remove it.");
    save_checkpoint(first_checkpoint);
    files.clear();
    clear_staging();
  }

  void OutputFolder::resume(const std::vector<FileMark> &marks)
  {
    for (const FileMark &mark : marks)
      if (!file_names::is_result(mark.name) || !reaches(staging / mark.name, mark))
        throw InputError((staging / mark.name).string() +
                         ": this part of the checkpoint is missing or damaged. Run without --resume to start again.");
    for (const FileMark &mark : marks)
    {
      fs::resize_file(staging / mark.name, mark.size);
      files[mark.name] = {mark, "", true};
    }
    clear_staging();
  }

  void OutputFolder::append(const std::string &name, const std::string_view bytes)
  {
    StagedFile &file = files[name];
    file.mark.name = name;
    file.pending += bytes;
    file.on_disk = false;
    if (file.pending.size() >= 1 << 16)
      write_pending(file);
  }

  void OutputFolder::write_pending(StagedFile &file) const
  {
    append_bytes(staging / file.mark.name, file.pending);
    file.mark.size += file.pending.size();
    file.mark.checksum = checksum(file.pending, file.mark.checksum);
    file.pending.clear();
    file.pending.shrink_to_fit();
  }

  std::vector<FileMark> OutputFolder::flush()
  {
    for (auto &[name, file] : files)
      if (!file.on_disk)
        write_pending(file);

    std::vector<FileMark> marks;
    for (auto &[name, file] : files)
    {
      if (!file.on_disk)
        flush_to_disk(staging / name);
      file.on_disk = true;
      marks.push_back(file.mark);
    }
    return marks;
  }

  void OutputFolder::save_checkpoint(const std::string_view bytes) const
  {
    replace_file(checkpoint_file(directory), bytes, staging / scratch_name);
  }

  void OutputFolder::write_list(const std::set<std::string> &names) const
  {
    std::string text;
    for (const std::string &name : names)
      text += name + "\n";
    replace_file(directory / list_name, text, staging / scratch_name);
  }

  void OutputFolder::publish(const std::string &last_name)
  {
    // All that can fill the disk comes first.
    std::set<std::string> names;
    for (const FileMark &mark : flush())
      names.insert(mark.name);
    std::set<std::string> old_and_new = earlier_files;
    old_and_new.insert(names.begin(), names.end());
    if (old_and_new != earlier_files)
      write_list(old_and_new);

    // The checkpoint describes files that are about to move. After a kill from here on, --resume starts again.
    fs::remove(directory / last_name);
    fs::remove(checkpoint_file(directory));
    for (const std::string &name : old_and_new)
      if (names.count(name) == 0)
        fs::remove(directory / name);
      else if (name != last_name)
        fs::rename(staging / name, directory / name);
    fs::rename(staging / last_name, directory / last_name);

    if (names != old_and_new)
      write_list(names);
    std::error_code not_empty;
    fs::remove(staging, not_empty);
  }

  void OutputFolder::discard()
  {
    files.clear();
    clear_staging();
    fs::remove(checkpoint_file(directory));
    std::error_code not_empty;
    fs::remove(staging, not_empty);
    lock.release();
    if (created)
      fs::remove(directory, not_empty);
  }
} // namespace ventcel
