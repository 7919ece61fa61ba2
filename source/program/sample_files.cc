#include <ventcel/output/file_names.h>
#include <ventcel/output/summary.h>
#include <ventcel/program/sample_files.h>

namespace ventcel
{
  SampleFiles::SampleFiles(const std::filesystem::path &directory, const CaseIdentity &identity,
                           const std::string &case_text, const std::string &header, const bool resume)
    : folder(directory, {file_names::samples, file_names::case_file, file_names::summary})
  {
    const std::filesystem::path file = OutputFolder::checkpoint_file(directory);
    if (const std::optional<std::string> bytes = resume ? stored_bytes(file) : std::nullopt)
    {
      progress = Checkpoint::decode(*bytes, file.string());
      require_same_case(progress.identity, identity, file.string());
    }
    if (progress.n_rows > 0)
    {
      folder.resume(progress.files);
      return;
    }
    progress.identity = identity;
    folder.start(progress.encode());
    folder.append(file_names::case_file, case_text);
    folder.append(file_names::samples, header);
  }

  void SampleFiles::add(const std::string &line, const bool has_failed)
  {
    folder.append(file_names::samples, line);
    ++progress.n_rows;
    progress.n_failed_rows += has_failed ? 1 : 0;
    has_news = true;
  }

  void SampleFiles::save_if_due()
  {
    const Clock::time_point began = Clock::now();
    if (!has_news || began < due)
      return;
    progress.files = folder.flush();
    folder.save_checkpoint(progress.encode());
    has_news = false;
    due = began + std::max<Clock::duration>(std::chrono::seconds(1), 20 * (Clock::now() - began));
  }

  void SampleFiles::publish(const std::vector<std::string> &constants, const std::vector<std::string> &species)
  {
    folder.append(file_names::summary, samples_json(n_rows(), n_failed(), constants, species));
    folder.publish(file_names::summary);
  }
} // namespace ventcel
