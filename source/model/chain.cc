#include <ventcel/base/words.h>
#include <ventcel/model/chain.h>

#include <deal.II/lac/full_matrix.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// The number of a species' forebears, or the length of the chain if it is one of them or descends from such.
    std::size_t generation(const std::vector<Descent> &chain, unsigned int species)
    {
      std::size_t n = 0;
      for (; chain[species].parent != invalid_index && n < chain.size(); ++n)
        species = chain[species].parent;
      return n;
    }

    template <int dim>
    void refuse_cycles(const std::vector<Descent> &chain, const std::vector<Species<dim>> &species)
    {
      for (unsigned int first = 0; first < chain.size(); ++first)
      {
        std::string cycle = species[first].name;
        for (unsigned int s = chain[first].parent, n = 0; s != invalid_index && n < chain.size();
             s = chain[s].parent, ++n)
        {
          cycle += ", which comes from " + species[s].name;
          if (s == first)
            throw InputError("Species " + species[first].name + "/Parent", "the parents form a cycle: " + cycle + ".");
        }
      }
    }
  } // namespace

  template <int dim>
  std::vector<Descent> descents(const Problem<dim> &problem)
  {
    std::map<std::string, unsigned int> numbers;
    std::vector<std::string> names;
    for (const Species<dim> &species : problem.species)
    {
      if (species.name.empty() || !numbers.emplace(folded(species.name), numbers.size()).second)
        throw InputError("Species " + species.name, "each species needs a name of its own.");
      names.push_back(species.name);
    }

    std::vector<Descent> chain(std::max<std::size_t>(names.size(), 1));
    for (std::size_t s = 0; s < names.size(); ++s)
    {
      const Species<dim> &species = problem.species[s];
      if (species.parent.empty())
        continue;
      const auto parent = numbers.find(folded(species.parent));
      if (parent == numbers.end())
        throw InputError("Species " + species.name + "/Parent",
                         "there is no such species. They are: " + joined(names, ", ") + ".");
      if (!(species.yield >= 0 && std::isfinite(species.yield)))
        throw InputError("Species " + species.name + "/Yield", "expected zero or a positive number.");
      chain[s] = {parent->second, species.yield};
    }
    if (!names.empty())
      refuse_cycles(chain, problem.species);
    return chain;
  }

  /// exp(A t) by scaling and squaring, which unlike Bateman's sum needs no care where two rates are equal.
  std::vector<double> decayed(const std::vector<Descent> &chain, const std::vector<double> &rates,
                              std::vector<double> amounts, const double time)
  {
    const double fastest = *std::max_element(rates.begin(), rates.end()) * time;
    if (fastest == 0 || std::all_of(amounts.begin(), amounts.end(), [](const double amount) { return amount == 0; }))
      return amounts;

    const std::size_t n = chain.size();
    const int n_squarings = std::max(std::ilogb(fastest) + 4, 0);
    dealii::FullMatrix<double> generator(n, n), sum = dealii::IdentityMatrix(n), term = sum, product(n, n);
    for (std::size_t k = 0; k < n; ++k)
    {
      generator(k, k) = -rates[k];
      if (chain[k].parent != invalid_index)
        generator(k, chain[k].parent) = chain[k].yield * rates[chain[k].parent];
    }
    for (unsigned int order = 1; order <= 10 + n; ++order)
    {
      term.mmult(product, generator);
      term.equ(std::ldexp(time, -n_squarings) / order, product);
      sum.add(1, term);
    }
    for (int i = 0; i < n_squarings; ++i)
    {
      sum.mmult(product, sum);
      sum = product;
    }

    std::vector<double> result(n);
    for (std::size_t i = 0; i < n * n; ++i)
      result[i / n] += sum(i / n, i % n) * amounts[i % n];
    return result;
  }

  std::vector<unsigned int> parents_first(const std::vector<Descent> &chain)
  {
    std::vector<unsigned int> order(chain.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](const unsigned int a, const unsigned int b)
                     { return generation(chain, a) < generation(chain, b); });
    return order;
  }

  template std::vector<Descent> descents(const Problem<2> &);
  template std::vector<Descent> descents(const Problem<3> &);
} // namespace ventcel
