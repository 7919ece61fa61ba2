#pragma once

#include <mpi.h>

#include <exception>
#include <string>
#include <vector>

namespace ventcel
{
  /// Brings an exception from one rank to all, wherever they are waiting. Communicator::together() uses it.
  ///
  /// The ranks vote before each collective call, and a rank that has failed votes against. It also sends every rank a
  /// notice, which frees those that wait for its messages. A rank that learns of a failure does the same, and takes all
  /// messages up to the others' notices, so none is left under way.
  class SharedFailure
  {
  public:
    static constexpr int notice_tag = 1;

    explicit SharedFailure(MPI_Comm ranks)
      : comm(ranks)
    {
    }

    /// Returns if no rank has failed, and otherwise as stop().
    void vote();

    /// Throws the exception of the lowest rank that has one. `own` is null on a rank that has found a notice.
    [[noreturn]] void stop(const std::exception_ptr &own);

    bool is_watching = false; ///< inside Communicator::together()
    bool has_stopped = false;
    std::vector<MPI_Request> sends; ///< under way; stop() completes them

  private:
    [[noreturn]] void exchange_notices(const std::exception_ptr &own);

    MPI_Comm comm;
    std::string notice;
    int any_failed = 0;
  };
} // namespace ventcel
