#pragma once

#include <ventcel/algebra/network.h>
#include <ventcel/base/communicator.h>

namespace ventcel
{
  /// An island is a group of a network's nodes that is tied to the rest more weakly than it leaks: gravel in clay.
  /// A solver for the network finds the differences within it, but not its common level. This adds the level: the
  /// island's whole right-hand side times 1 / ties - 1 / (ties + leaks). Islands may lie inside others.
  class Islands
  {
  public:
    /// All ranks make it, and call add_levels(), together.
    Islands(const Network &network, Communicator ranks);

    std::size_t size() const { return resistances.size(); }

    /// Both vectors have an entry for each of this rank's nodes.
    void add_levels(const std::vector<double> &right_hand_side, std::vector<double> &solution) const;

  private:
    struct Member
    {
      unsigned int node;
      unsigned int island;
    };

    Communicator communicator;
    std::vector<Member> members;
    std::vector<double> resistances;
  };
} // namespace ventcel
