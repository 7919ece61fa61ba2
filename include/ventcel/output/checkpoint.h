#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/measure/peaks.h>
#include <ventcel/measure/tally.h>
#include <ventcel/schwarz/learnt.h>
#include <ventcel/schwarz/subdomain.h>
#include <ventcel/time/step_search.h>

#include <cstdint>
#include <string>

namespace ventcel
{
  /// How much of a file had been written.
  struct FileMark
  {
    std::string name;
    std::uint64_t size = 0;
    std::uint32_t checksum = 0;
  };

  /// How far one species has come.
  struct SavedSpecies
  {
    Tally tally;
    std::vector<SubdomainState> states; ///< of all subdomains; empty before the first window ends
    Turnover turnover{};
  };

  /// All that a run needs to go on after a window.
  struct Checkpoint
  {
    CaseIdentity identity;
    std::vector<SavedSpecies> species = {{}};
    std::vector<FileMark> files;

    /// The subdomain of each cell, as the run began: a graph partition may change with the version of METIS.
    std::vector<unsigned int> subdomain_of_cell;

    /// Format 1 has only a checksum of that.
    std::string partition_checksum;

    SearchState search{}; ///< under a tolerance
    Learnt learnt{};
    std::vector<double> dry_parts{}; ///< see DryParts
    PeakWatch peaks{};

    /// Of a run through a table of samples, which saves only these, its identity and its files.
    std::uint64_t n_rows = 0, n_failed_rows = 0;

    std::uint64_t n_windows() const { return species.front().tally.n_windows; }

    /// The bytes of a file: a line that names the format, its version and a checksum, then a Boost binary archive.
    std::string encode() const;

    /// Throws InputError, which names `place`, if the bytes are damaged or from a later release.
    static Checkpoint decode(const std::string &bytes, const std::string &place);
  };
} // namespace ventcel
