#pragma once

#include <ventcel/algebra/factorization.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// The parameters of one direction of an interface.
  struct Condition
  {
    double alpha = 0;
    double beta = 0;
    bool follows_velocity = false; ///< alpha is the mean of p - u_j . n_j / 2, which varies face by face

    bool operator==(const Condition &other) const
    {
      return alpha == other.alpha && beta == other.beta && follows_velocity == other.follows_velocity;
    }
  };

  /// The operator in the condition -phi_i + P lambda_i = zeta, with the coefficients of the neighbour j:
  ///
  ///   P lambda = |E| alpha lambda + beta (|E| w_j ((lambda - lambda_old) / dt + k_j lambda) + sum of psi)
  ///
  /// psi are the fluxes along the interface, from the hybrid system of one dimension lower. That system has
  /// multipliers of its own, unless beta is zero.
  class VentcelOperator
  {
  public:
    VentcelOperator(const InterfaceCells &neighbour_side, const Condition &parameters, double step);

    unsigned int n_faces() const { return side->mesh.n_cells(); }
    unsigned int n_multipliers() const { return condition.beta == 0 ? 0 : side->mesh.rules.size(); }
    unsigned int multipliers_of(const unsigned int face) const
    {
      return condition.beta == 0 ? 0 : side->mesh.n_faces(face);
    }
    unsigned int multiplier(const CellFace f) const { return side->mesh.faces[side->mesh.index(f)]; }
    const Box &box(const unsigned int face) const { return side->mesh.boxes[face]; }
    double area(const unsigned int face) const { return side->mesh.cells[face].volume; }

    /// The coefficient of -lambda_old.
    double storage(const unsigned int face) const
    {
      return condition.beta * area(face) * side->mesh.cells[face].capacity * inverse_step;
    }

    /// Adds one face's share to a matrix: P in the row and column `place`, and the equations of its multipliers
    /// from `first_multiplier` on.
    void add_matrix(unsigned int face, unsigned int place, unsigned int first_multiplier, double *matrix,
                    unsigned int stride) const;
    void add_column_sums(unsigned int face, unsigned int place, unsigned int first_multiplier, double *sums) const;

  private:
    /// |E| alpha
    double robin_term(unsigned int face) const;

    const InterfaceCells *side;
    Condition condition;
    double inverse_step;
  };

  /// Applies a VentcelOperator to known values of lambda, by one small solve for its multipliers.
  class OperatorAction
  {
  public:
    explicit OperatorAction(const VentcelOperator &p);

    /// Replaces `values[face * width + lane]`, which hold lambda, by P lambda without the term in lambda_old.
    void apply(double *values, unsigned int width);

  private:
    unsigned int n_faces;
    std::vector<double> scale; ///< of the rows that pass lambda in
    std::unique_ptr<Factorization> factorization;
    std::vector<double> x;
  };
} // namespace ventcel
