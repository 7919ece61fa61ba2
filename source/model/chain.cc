#include <ventcel/base/words.h>
#include <ventcel/model/chain.h>

#include <deal.II/lac/full_matrix.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace ventcel
{
  namespace
  {
    /// The length of each species' longest line of forebears. It reaches the number of species only through a cycle.
    std::vector<std::size_t> generations(const std::vector<Descent> &chain)
    {
      std::vector<std::size_t> lengths(chain.size());
      for (bool has_grown = true; std::exchange(has_grown, false);)
        for (std::size_t k = 0; k < chain.size(); ++k)
          for (const auto &[parent, yield] : chain[k])
            if (const std::size_t length = std::min(lengths[parent] + 1, chain.size()); length > lengths[k])
            {
              lengths[k] = length;
              has_grown = true;
            }
      return lengths;
    }

    template <int dim>
    void refuse_cycles(const std::vector<Descent> &chain, const std::vector<Species<dim>> &species)
    {
      const std::vector<std::size_t> lengths = generations(chain);
      const auto endless_parent = [&](const unsigned int k)
      {
        const auto is_endless = [&](const auto &parent) { return lengths[parent.first] == chain.size(); };
        return std::find_if(chain[k].begin(), chain[k].end(), is_endless)->first;
      };

      for (unsigned int first = 0; first < chain.size(); ++first)
      {
        std::string cycle = species[first].name;
        for (unsigned int s = first, n = 0; lengths[first] == chain.size() && n < chain.size(); ++n)
        {
          s = endless_parent(s);
          cycle += ", which comes from " + species[s].name;
          if (s == first)
            throw InputError("Species " + species[first].name + "/Parent", "the parents form a cycle: " + cycle + ".");
        }
      }
    }

    template <int dim>
    Descent descent_of(const Species<dim> &species, const Problem<dim> &problem)
    {
      const std::string section = "Species " + species.name;
      std::vector<Parent> parents = species.other_parents;
      if (!species.parent.empty())
        parents.insert(parents.begin(), {species.parent, species.yield});

      Descent descent;
      for (const auto &[name, yield] : parents)
      {
        const unsigned int number = species_number(problem, name, section + "/Parent");
        if (std::any_of(descent.begin(), descent.end(), [&](const auto &other) { return other.first == number; }))
          throw InputError(section + "/Parent", "names " + name + " twice. Give it once, with the sum of its yields.");
        if (!(yield >= 0 && std::isfinite(yield)))
          throw InputError(section + "/Yield", "expected zero or a positive number.");
        descent.emplace_back(number, yield);
      }
      return descent;
    }
  } // namespace

  template <int dim>
  unsigned int species_number(const Problem<dim> &problem, const std::string &name, const std::string &key)
  {
    std::vector<std::string> names;
    for (const Species<dim> &species : problem.species)
      names.push_back(species.name);
    auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      found =
        std::find_if(names.begin(), names.end(), [&](const std::string &own) { return folded(own) == folded(name); });
    if (found == names.end())
      throw InputError(key, "there is no such species as " + in_quotes(name) + ". " +
                              (names.empty() ? "The case has none" : "They are: " + joined(names, ", ")) + ".");
    return found - names.begin();
  }

  template <int dim>
  std::vector<Descent> descents(const Problem<dim> &problem)
  {
    std::set<std::string> names;
    for (const Species<dim> &species : problem.species)
      if (species.name.empty() || !names.insert(folded(species.name)).second)
        throw InputError("Species " + species.name, "each species needs a name of its own.");
    if (names.empty())
      return {Descent()};

    std::vector<Descent> chain;
    for (const Species<dim> &species : problem.species)
      chain.push_back(descent_of(species, problem));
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
      for (const auto &[parent, yield] : chain[k])
        generator(k, parent) = yield * rates[parent];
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
    const std::vector<std::size_t> lengths = generations(chain);
    std::stable_sort(order.begin(), order.end(),
                     [&](const unsigned int a, const unsigned int b) { return lengths[a] < lengths[b]; });
    return order;
  }

  template unsigned int species_number(const Problem<2> &, const std::string &, const std::string &);
  template unsigned int species_number(const Problem<3> &, const std::string &, const std::string &);
  template std::vector<Descent> descents(const Problem<2> &);
  template std::vector<Descent> descents(const Problem<3> &);
} // namespace ventcel
