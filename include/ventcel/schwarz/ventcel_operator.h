#pragma once

#include <ventcel/algebra/factorization.h>
#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/schwarz/condition.h>
#include <ventcel/schwarz/surface.h>

namespace ventcel
{
  /// The operator in the condition -phi_i + P lambda_i = zeta, with the coefficients of the neighbour j:
  ///
  ///   P lambda = |E| alpha lambda + beta |E| w_j ((lambda - lambda_old) / dt + k_j lambda) + sum of psi
  ///
  /// psi are the fluxes along the interface, for the velocity beta u_j and the diffusion beta D_j, from the hybrid
  /// system of one dimension lower. That system has multipliers of its own, unless beta is zero on all faces.
  class VentcelOperator
  {
  public:
    VentcelOperator(const Surface &neighbour_side, const Condition &condition, double step);

    unsigned int n_faces() const { return surface.n_cells(); }
    unsigned int n_modes() const { return surface.modes.cell; }
    unsigned int n_multipliers() const { return is_robin ? 0 : surface.rules.size() * surface.modes.face; }
    unsigned int multipliers_of(const unsigned int face) const
    {
      return is_robin ? 0 : surface.form_size(face) - n_modes();
    }

    /// The number of the i-th of a face.
    unsigned int multiplier(const unsigned int face, const unsigned int i) const
    {
      return surface.unknown_at(face, n_modes() + i) - n_faces() * n_modes();
    }
    bool is_mean(const unsigned int multiplier) const { return multiplier % surface.modes.face == 0; }
    const Box &box(const unsigned int face) const { return surface.boxes[face]; }
    double area(const unsigned int face) const { return surface.cells[face].volume; }

    /// The coefficient of -lambda_old.
    double storage(const unsigned int face) const { return area(face) * surface.cells[face].capacity * inverse_step; }

    /// Adds one face's share to a matrix: P in the rows and columns from `place` on, and the equations of its
    /// multipliers from `first_multiplier` on.
    void add_matrix(unsigned int face, unsigned int place, unsigned int first_multiplier, double *matrix,
                    unsigned int stride) const;
    void add_column_sums(unsigned int face, unsigned int place, unsigned int first_multiplier, double *sums) const;

  private:
    unsigned int place_of(const unsigned int i, const unsigned int place, const unsigned int first_multiplier) const
    {
      return i < n_modes() ? place + i : first_multiplier + i - n_modes();
    }

    HybridCells surface;             ///< with beta in its coefficients
    std::vector<double> robin_terms; ///< |E| alpha
    double inverse_step;
    bool is_robin;
  };

  /// Applies a VentcelOperator to known values of lambda, by one small solve for its multipliers.
  class OperatorAction
  {
  public:
    explicit OperatorAction(const VentcelOperator &p);

    /// Replaces `values[(face * n_modes + mode) * width + lane]`, which hold lambda, by P lambda without the term in
    /// lambda_old.
    void apply(double *values, unsigned int width);

  private:
    unsigned int n_values;
    std::vector<double> scale; ///< of the rows that pass lambda in
    std::unique_ptr<Factorization> factorization;
    std::vector<double> x;
  };
} // namespace ventcel
