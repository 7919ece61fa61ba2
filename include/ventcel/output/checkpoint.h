#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/schwarz/subdomain.h>

#include <cstdint>
#include <string>

namespace ventcel
{
  /// What a run has gathered over the windows that it has finished.
  struct Tally
  {
    std::uint64_t n_windows = 0;
    bool converged = true;
    std::uint32_t iterations = 0;
    double minimum = HUGE_VAL;
    double maximum = -HUGE_VAL;
    double initial_mass = 0;
    double largest_mass = 0;
    std::vector<double> last_row;                  ///< of measurements, by Columns
    std::vector<std::vector<double>> point_values; ///< for each output time so far
  };

  /// How much of a file had been written.
  struct FileMark
  {
    std::string name;
    std::uint64_t size = 0;
    std::uint32_t checksum = 0;
  };

  /// All that a run needs to go on after a window.
  struct Checkpoint
  {
    CaseIdentity identity;
    Tally tally;
    std::vector<FileMark> files;
    std::vector<SubdomainState> states; ///< of all subdomains; empty before the first window ends

    /// The bytes of a file: a line that names the format, its version and a checksum, then a Boost binary archive.
    std::string encode() const;

    /// Throws InputError, which names `place`, if the bytes are damaged or from a later release.
    static Checkpoint decode(const std::string &bytes, const std::string &place);
  };
} // namespace ventcel
