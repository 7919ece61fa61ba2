#pragma once

#include <string>

namespace ventcel
{
  /// Starts MPI if a launcher started this process and the program has not, and then ends it. A serial run pays
  /// nothing.
  class MpiSession
  {
  public:
    MpiSession(int &argc, char **&argv);
    MpiSession(const MpiSession &) = delete;
    ~MpiSession();

    bool is_root() const { return rank == 0; }

    /// Throws InputError if the launcher has started more processes than MPI sees, so that each would run alone.
    void require_all_ranks() const;

    /// The cores that this process may use, but no more than its share of the machine.
    unsigned int default_threads() const;

    /// Ends the run on all ranks with one message, whether one rank fails or all do. Returns `status` for main().
    int fail(const std::string &message, int status) const;

  private:
    bool started = false;
    int rank = 0;
    int size = 1;
    unsigned int ranks_on_machine = 1;
  };
} // namespace ventcel
