#pragma once

#include <vector>

namespace ventcel
{
  /// Which subdomains touch, and which rank holds each. Every rank knows all of it.
  struct SubdomainGraph
  {
    SubdomainGraph() = default;

    /// Colours the subdomains, and spreads them over the ranks by their work.
    SubdomainGraph(std::vector<std::vector<unsigned int>> sorted_neighbours, const std::vector<double> &work,
                   unsigned int n_ranks);

    /// The same graph, coloured so that the subdomains with the most steps come first in a round.
    SubdomainGraph finest_first(const std::vector<unsigned int> &steps) const;

    unsigned int size() const { return neighbours.size(); }

    std::vector<std::vector<unsigned int>> neighbours;
    std::vector<unsigned int> colours; ///< neighbours differ
    unsigned int n_colours = 1;
    std::vector<unsigned int> owners;
  };
} // namespace ventcel
