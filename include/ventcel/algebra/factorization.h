#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/algebra/linear_solver.h>

#include <memory>

namespace ventcel
{
  /// The right-hand sides that a wide solve takes at once, one in each SIMD lane.
  constexpr unsigned int max_lanes = 8;

  /// A matrix factored once for many solves.
  ///
  /// Vectors stay in the solver's own order, with `width` lanes side by side: an unknown's value in a lane is
  /// `x[slot(unknown) * width + lane]`. The width is 1 or max_lanes. An auxiliary unknown may have no slot, and
  /// some slots are the solver's work space.
  class Factorization
  {
  public:
    virtual ~Factorization() = default;

    unsigned int n_slots() const { return slot_count; }

    /// invalid_index for an unknown that has none.
    unsigned int slot(const unsigned int unknown) const { return slots[unknown]; }

    /// Replaces right-hand sides by solutions. Slots without a right-hand side must hold zero.
    virtual void solve(double *x, unsigned int width) = 0;

    /// All the unknowns, auxiliary ones too, in the system's order, from the solution `x[slot * stride]`.
    virtual void expand(const double *x, unsigned int stride, std::vector<double> &unknowns) const;

    bool replaces_panels = false; ///< see factorize()

  protected:
    std::vector<unsigned int> slots;
    unsigned int slot_count = 0;
  };

  /// Panels pivot within each block only, so they are tried once and give way to UMFPACK if the residual is poor.
  /// Throws std::runtime_error if the matrix is singular.
  std::unique_ptr<Factorization> factorize(const ElementSystem &system, LinearSolver solver);

  /// Replaces factors by those for other values of the same system, and keeps their slots.
  void refactor(std::unique_ptr<Factorization> &factors, const ElementSystem &system, LinearSolver solver);

  /// The largest |b - A x| / (|A| |x| + |b|) over the rows, for one solve with a seeded right-hand side.
  double backward_error(const ElementSystem &system, Factorization &factorization);
} // namespace ventcel
