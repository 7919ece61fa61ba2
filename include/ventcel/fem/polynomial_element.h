#pragma once

#include <ventcel/fem/element.h>

#include <functional>

namespace ventcel
{
  /// The default element, of the hybrid high-order family (Di Pietro and Ern; Lehrenfeld and Schoeberl). At degree k,
  /// c has degree k + 1. With P the projection onto a face's polynomials, the jumps j = P c - lambda and
  /// j' = P v - mu, a = u . n and d the mean of div u, its form is
  ///
  ///     (D G, G') + <tau j, j'>                  (G, q) = <lambda, q . n> - (c, div q) for all vectors q of degree k
  ///       + [(u . grad c, v) - (c, u . grad v) + (d c, v)] / 2                tau = (k + 1) (n . D n) / distance
  ///       + [<a P c, P v> + <a P c, v> - <a c, P v>] / 2 - <a j, P v> + <max(a, 0) j, j'> - <a lambda, mu>
  ///
  /// It never inverts D. Its advection is skew, so that it cannot gain energy on any cell or flow.
  template <int dim>
  class PolynomialElement : public Element<dim>
  {
  public:
    explicit PolynomialElement(const unsigned int degree)
      : Element<dim>({degree + 1, degree})
    {
    }

    void assemble(const ElementCell<dim> &cell, dealii::FullMatrix<double> &matrix) const override;
    bool is_the_same_everywhere() const override { return true; }
  };

  /// That element in a thin cell, whose polynomials have only `n_variables`. A face with a conductance T has no share
  /// in G, and tau = T / its area. The modes that are zero get equations that keep their coefficients so.
  template <int dim>
  void assemble_thin_cell(const ElementCell<dim> &cell, unsigned int degree, unsigned int n_variables,
                          const std::vector<double> &conductances, dealii::FullMatrix<double> &matrix);

  /// The same for a cell of the rock, where lambda is the cell's own c on the faces that are tied.
  template <int dim>
  void assemble_tied_cell(const ElementCell<dim> &cell, unsigned int degree,
                          const std::function<bool(unsigned int)> &is_tied, dealii::FullMatrix<double> &matrix);
} // namespace ventcel
