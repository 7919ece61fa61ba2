#include <ventcel/schwarz/subdomain_graph.h>

#include <algorithm>
#include <numeric>
#include <queue>

namespace ventcel
{
  namespace
  {
    /// Those with more steps choose first.
    std::vector<unsigned int> greedy_colours(const std::vector<std::vector<unsigned int>> &neighbours,
                                             const std::vector<unsigned int> &steps)
    {
      std::vector<unsigned int> order(neighbours.size()), colours(neighbours.size(), neighbours.size());
      std::iota(order.begin(), order.end(), 0);
      std::stable_sort(order.begin(), order.end(), [&](const auto a, const auto b) { return steps[a] > steps[b]; });
      for (const unsigned int i : order)
      {
        colours[i] = 0;
        while (std::any_of(neighbours[i].begin(), neighbours[i].end(),
                           [&](const unsigned int j) { return colours[j] == colours[i]; }))
          ++colours[i];
      }
      return colours;
    }

    /// Runs of consecutive subdomains. Blocks and graph partitions number neighbours closely, so few interfaces
    /// cross between ranks.
    std::vector<unsigned int> consecutive_owners(const std::vector<double> &work, const unsigned int n_ranks)
    {
      const double share = std::accumulate(work.begin(), work.end(), 0.) / n_ranks;
      std::vector<unsigned int> owners;
      double before = 0;
      for (const double amount : work)
      {
        owners.push_back(std::min<unsigned int>((before + amount / 2) / share, n_ranks - 1));
        before += amount;
      }
      return owners;
    }

    /// The largest subdomain first, each to the rank with the least work so far.
    std::vector<unsigned int> balanced_owners(const std::vector<double> &work, const unsigned int n_ranks)
    {
      std::vector<unsigned int> order(work.size()), owners(work.size());
      std::iota(order.begin(), order.end(), 0);
      std::stable_sort(order.begin(), order.end(), [&](const auto a, const auto b) { return work[a] > work[b]; });

      using RankLoad = std::pair<double, unsigned int>;
      std::priority_queue<RankLoad, std::vector<RankLoad>, std::greater<>> ranks;
      for (unsigned int rank = 0; rank < n_ranks; ++rank)
        ranks.emplace(0., rank);
      for (const unsigned int i : order)
      {
        const auto [load, rank] = ranks.top();
        ranks.pop();
        owners[i] = rank;
        ranks.emplace(load + work[i], rank);
      }
      return owners;
    }

    double largest_load(const std::vector<unsigned int> &owners, const std::vector<double> &work,
                        const unsigned int n_ranks)
    {
      std::vector<double> loads(n_ranks);
      for (std::size_t i = 0; i < work.size(); ++i)
        loads[owners[i]] += work[i];
      return *std::max_element(loads.begin(), loads.end());
    }
  } // namespace

  SubdomainGraph::SubdomainGraph(std::vector<std::vector<unsigned int>> sorted_neighbours,
                                 const std::vector<double> &work, const unsigned int n_ranks)
    : neighbours(std::move(sorted_neighbours))
    , colours(greedy_colours(neighbours, std::vector<unsigned int>(neighbours.size())))
    , n_colours(*std::max_element(colours.begin(), colours.end()) + 1)
    , owners(consecutive_owners(work, n_ranks))
  {
    if (const auto balanced = balanced_owners(work, n_ranks);
        largest_load(owners, work, n_ranks) > 1.05 * largest_load(balanced, work, n_ranks))
      owners = balanced;
  }

  SubdomainGraph SubdomainGraph::finest_first(const std::vector<unsigned int> &steps) const
  {
    SubdomainGraph other = *this;
    other.colours = greedy_colours(neighbours, steps);
    other.n_colours = *std::max_element(other.colours.begin(), other.colours.end()) + 1;
    return other;
  }
} // namespace ventcel
