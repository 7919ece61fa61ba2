#pragma once

#include <mutex>

namespace ventcel
{
  /// Neither MPI nor Trilinos ML may be called by two threads at once. So where runs go side by side, they take turns.
  inline std::mutex &mpi_turn()
  {
    static std::mutex turn;
    return turn;
  }
} // namespace ventcel
