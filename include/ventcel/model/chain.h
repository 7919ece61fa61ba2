#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/base/input_error.h>
#include <ventcel/model/problem.h>

/// The species of a case, with their parents found. A case without any is a chain of one.
namespace ventcel
{
  /// A species' parents, each with its number and its yield.
  using Descent = std::vector<std::pair<unsigned int, double>>;

  /// Throws InputError, for a key, if there is no species of that name.
  template <int dim>
  unsigned int species_number(const Problem<dim> &problem, const std::string &name, const std::string &key);

  /// For each species. Throws InputError for a name that repeats, an unknown parent or a cycle.
  template <int dim>
  std::vector<Descent> descents(const Problem<dim> &problem);

  /// The numbers of the species, each parent before its daughters.
  std::vector<unsigned int> parents_first(const std::vector<Descent> &chain);

  /// The amounts of all species after a time in which they only decay, at these rates.
  std::vector<double> decayed(const std::vector<Descent> &chain, const std::vector<double> &rates,
                              std::vector<double> amounts, double time);

  /// The coefficients and data of a species.
  template <int dim>
  const Problem<dim> &problem_of(const Problem<dim> &problem, const std::size_t species)
  {
    return problem.species.empty() ? problem : problem.species[species].problem;
  }

  /// Calls `work`, and adds the species' name to an InputError from it.
  template <typename Work>
  auto for_species(const std::string &name, const Work &work)
  try
  {
    return work();
  }
  catch (const InputError &error)
  {
    if (name.empty())
      throw;
    const std::string cause = "for Species " + name + ": " + error.cause();
    throw error.key().empty() ? InputError(cause) : InputError(error.key(), cause);
  }
} // namespace ventcel
