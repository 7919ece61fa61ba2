#pragma once

#include <cstddef>

namespace ventcel
{
  /// Eliminates the first `n_own` unknowns of a dense n x n matrix with rows `stride` apart, in place:
  ///
  ///   [ A  B ]      [ A^-1      -A^-1 B      ]
  ///   [ C  D ]  ->  [ C A^-1    D - C A^-1 B ]
  ///
  /// Rows are exchanged within A only. A singular A leaves numbers that are not finite.
  /// Each row must be followed by three more numbers, which are overwritten.
  void eliminate(double *matrix, unsigned int n, std::size_t stride, unsigned int n_own);

  /// After eliminate(), where row n holds the column sums [s_a s_b] of the matrix before: makes s_b those of the Schur
  /// complement, s_b - s_a A^-1 B. Adding up its columns instead would lose them in the round-off of larger terms.
  void pass_sums_on(double *matrix, unsigned int n, std::size_t stride, unsigned int n_own);

  /// After eliminate(): of a unit right-hand side, the share s_a A^-1 stays and the share -C A^-1 is passed on. Scales
  /// those columns, by little more than round-off, so that the shares of the rows that are `counted` add up to one.
  /// A column that is not counted gets a trace of the counted one before it, so that they add up to zero.
  void restore_balance(double *matrix, unsigned int n, std::size_t stride, unsigned int n_own,
                       const unsigned char *counted);
} // namespace ventcel
