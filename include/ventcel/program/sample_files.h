#pragma once

#include <ventcel/output/output_folder.h>

#include <chrono>

namespace ventcel
{
  /// The output folder of a run through a table of samples. Rows come in their order, so a checkpoint is their count.
  class SampleFiles
  {
  public:
    /// With `resume`, it goes on from the folder's checkpoint if there is one. Throws InputError if that is another
    /// case's or another table's.
    SampleFiles(const std::filesystem::path &directory, const CaseIdentity &identity, const std::string &case_text,
                const std::string &header, bool resume);

    std::size_t n_rows() const { return progress.n_rows; }
    std::size_t n_failed() const { return progress.n_failed_rows; }

    void add(const std::string &line, bool has_failed);

    /// Saves what is new, at most once in a second and in 5% of the time.
    void save_if_due();

    /// Replaces the earlier results. `species` are the names in the case.
    void publish(const std::vector<std::string> &constants, const std::vector<std::string> &species);

  private:
    using Clock = std::chrono::steady_clock;

    OutputFolder folder;
    Checkpoint progress;
    bool has_news = false;
    Clock::time_point due = Clock::now();
  };
} // namespace ventcel
