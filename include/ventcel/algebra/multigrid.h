#pragma once

#include <ventcel/algebra/network.h>
#include <ventcel/base/communicator.h>

namespace ventcel
{
  /// Approximates the inverse of a symmetric positive definite matrix, and is such a matrix itself.
  using Preconditioner = std::function<void(const std::vector<double> &right_hand_side, std::vector<double> &solution)>;

  /// One V-cycle of Trilinos ML's smoothed aggregation, on this rank's nodes. All ranks make and call it together.
  /// ML needs MPI, so a serial run starts it here.
  Preconditioner multigrid(const Network &network, const Communicator &communicator);
} // namespace ventcel
