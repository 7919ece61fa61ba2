#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/mending.h>
#include <ventcel/fem/space.h>
#include <ventcel/model/snapshot.h>
#include <ventcel/schwarz/condition.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// The discrete solution on the whole mesh at one time.
  struct Solution
  {
    std::vector<double> concentration; ///< the mean of each cell, within the bounds if the element is mended
    std::vector<double> coefficients;  ///< of each cell's modes in turn, as they were solved
    std::vector<double> fluxes;        ///< phi, at Mesh::index()
    std::vector<double> multipliers;   ///< likewise, with all the modes of a face together, where they were asked for
    std::vector<double> traces;        ///< the multipliers of both sides, for each face of each interface in turn
    Discretization scheme;
    Mending mending;
  };

  /// The mean of the total flux over a cell.
  template <int dim>
  std::array<double, 3> mean_flux(const Mesh<dim> &mesh, const Solution &solution, unsigned int cell);

  /// The mean of the gradient of a cell's polynomial.
  template <int dim>
  std::array<double, 3> mean_gradient(const Space<dim> &space, const Solution &solution, unsigned int cell);

  /// Brings Solution::concentration within the bounds.
  template <int dim>
  void mend(Solution &solution, const Medium<dim> &medium, const ValueRange &bounds);

  /// Joins `unknowns_of(i)` for this rank's `subdomains[i]` with those of the other ranks. Every rank gets the result.
  template <int dim>
  Solution gather_solution(const Space<dim> &whole, const Decomposition &decomposition,
                           const std::vector<Subdomain> &subdomains,
                           const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                           const Communicator &communicator, bool with_multipliers = false);

  /// The solution on the interfaces, with the conditions that are in force.
  template <int dim>
  std::vector<InterfaceSolution> interface_solutions(const Mesh<dim> &mesh, const Decomposition &decomposition,
                                                     const Solution &solution,
                                                     const std::vector<InterfaceConditions> &conditions);
} // namespace ventcel
