#pragma once

#include <ventcel/schwarz/subdomain_solver.h>

namespace ventcel
{
  /// Solves the stage that all species of one subdomain have loaded. Parents come before their daughters.
  ///
  /// A linear species takes one solve. A nonlinear one iterates, together with the isotopes that share its limit and
  /// the species between them: with the factors that it has and Anderson's acceleration, and with new factors when that
  /// slows. If it fails, the species gets a SubdomainSolver::failure, and its mass is conserved all the same.
  void solve_stage(const std::vector<SubdomainSolver *> &species);

  /// Brings the states of all species on one subdomain to the equilibrium of their amounts. The `capacities` are those
  /// of each species' cells at that instant, or empty if they do not change.
  void equilibrate(const std::vector<const Subdomain *> &species, const std::vector<SubdomainState *> &states,
                   const std::vector<std::vector<double>> &capacities);
} // namespace ventcel
