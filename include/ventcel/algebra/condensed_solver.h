#pragma once

#include <ventcel/algebra/factorization.h>
#include <ventcel/algebra/sparse_lu.h>

namespace ventcel
{
  /// Static condensation: eliminates the own unknowns of each element, and gives the rest to a sparse solver.
  class CondensedSolver : public Factorization
  {
  public:
    CondensedSolver(const ElementSystem &system, SparseSolve (*sparse_lu)(const SparseRows &));

    void solve(double *x, unsigned int width) override;

  private:
    SparseRows condense(const ElementSystem &system);

    /// Slots hold the elements' own unknowns, then those of the condensed system.
    unsigned int n_own;
    std::size_t n_eliminated;
    std::vector<std::size_t> offsets = {0}; ///< in `others`, for each element
    std::vector<unsigned int> others;       ///< its shared unknowns, as numbers in the condensed system
    std::vector<double> blocks;             ///< for each element: A^-1 and C A^-1, then -A^-1 B; see eliminate()

    SparseSolve sparse_solve;
    std::vector<double> right_hand_side;
    std::vector<double> solution;
  };
} // namespace ventcel
