#include <ventcel/algebra/islands.h>

#include <algorithm>
#include <numeric>

namespace ventcel
{
  namespace
  {
    struct Tie
    {
      unsigned int first;
      unsigned int second;
      double weight;
    };

    /// The ranks' lists, one after the other.
    std::vector<double> concatenated(std::vector<double> own, const Communicator &communicator)
    {
      std::vector<double> sizes(communicator.size());
      sizes[communicator.rank()] = own.size();
      communicator.sum(sizes);
      own.insert(own.begin(), std::accumulate(sizes.data(), &sizes[communicator.rank()], 0.), 0.);
      own.resize(std::accumulate(sizes.begin(), sizes.end(), 0.));
      communicator.sum(own);
      return own;
    }

    std::vector<Tie> all_ties(const Network &network, const Communicator &communicator)
    {
      std::vector<double> numbers;
      for (unsigned int row = 0; row < network.n_own_nodes(); ++row)
        for (std::size_t k = network.offsets[row]; k < network.offsets[row + 1]; ++k)
          if (const unsigned int node = network.first_node + row; node < network.neighbours[k])
            numbers.insert(numbers.end(), {double(node), double(network.neighbours[k]), network.weights[k]});
      numbers = concatenated(std::move(numbers), communicator);

      std::vector<Tie> ties(numbers.size() / 3);
      for (std::size_t k = 0; k < ties.size(); ++k)
        ties[k] = {unsigned(numbers[3 * k]), unsigned(numbers[3 * k + 1]), numbers[3 * k + 2]};
      return ties;
    }

    /// Disjoint sets of nodes, each known by its lowest one.
    class Groups
    {
    public:
      Groups(std::vector<double> node_grounds, std::vector<double> node_leaks)
        : grounds(std::move(node_grounds))
        , leaks(std::move(node_leaks))
        , parents(leaks.size())
      {
        std::iota(parents.begin(), parents.end(), 0);
      }

      unsigned int of(unsigned int node)
      {
        while (parents[node] != node)
          node = parents[node] = parents[parents[node]];
        return node;
      }

      /// Joins the groups at the ends of the ties above a weight, and drops the ties inside groups.
      /// Returns the groups that grew.
      std::vector<unsigned int> join(std::vector<Tie> &ties, const double least_weight)
      {
        std::vector<bool> grew(parents.size());
        for (const Tie &tie : ties)
          if (tie.weight >= least_weight)
            if (const auto [kept, joined] = std::minmax({of(tie.first), of(tie.second)}); kept != joined)
            {
              parents[joined] = kept;
              grounds[kept] += grounds[joined];
              leaks[kept] += leaks[joined];
              grew[kept] = true;
            }
        const auto is_inside = [&](const Tie &tie) { return of(tie.first) == of(tie.second); };
        ties.erase(std::remove_if(ties.begin(), ties.end(), is_inside), ties.end());

        std::vector<unsigned int> grown;
        for (unsigned int node = 0; node < parents.size(); ++node)
          if (grew[node] && parents[node] == node)
            grown.push_back(node);
        return grown;
      }

      std::vector<double> grounds;
      std::vector<double> leaks;

    private:
      std::vector<unsigned int> parents;
    };
  } // namespace

  Islands::Islands(const Network &network, Communicator ranks)
    : communicator(std::move(ranks))
  {
    std::vector<Tie> ties = all_ties(network, communicator);
    Groups groups(concatenated(network.grounds, communicator), concatenated(network.leaks, communicator));

    // Groups grow along ever weaker ties, a decade at a time.
    while (!ties.empty())
    {
      const auto is_weaker = [](const Tie &a, const Tie &b) { return a.weight < b.weight; };
      const double strongest = std::max_element(ties.begin(), ties.end(), is_weaker)->weight;
      const std::vector<unsigned int> grown = groups.join(ties, strongest / 10);
      if (grown.empty())
        break; // the weights are not numbers

      std::vector<double> outward = groups.grounds;
      for (const Tie &tie : ties)
        for (const unsigned int node : {tie.first, tie.second})
          outward[groups.of(node)] += tie.weight;

      std::vector<unsigned int> island_of_group(network.n_all_nodes, invalid_index);
      for (const unsigned int group : grown)
        if (const double leak = groups.leaks[group]; outward[group] < 10 * leak)
        {
          island_of_group[group] = resistances.size();
          resistances.push_back(leak / (outward[group] + leak) / outward[group]);
        }
      for (unsigned int node = 0; node < network.n_own_nodes(); ++node)
        if (const unsigned int island = island_of_group[groups.of(network.first_node + node)]; island != invalid_index)
          members.push_back({node, island});
    }
  }

  void Islands::add_levels(const std::vector<double> &right_hand_side, std::vector<double> &solution) const
  {
    std::vector<double> totals(size());
    for (const auto &[node, island] : members)
      totals[island] += right_hand_side[node];
    communicator.sum(totals);
    for (const auto &[node, island] : members)
      solution[node] += resistances[island] * totals[island];
  }
} // namespace ventcel
