#pragma once

#include <ventcel/fem/element.h>

#include <memory>

/// The paper's element, on deal.II's own spaces.

namespace ventcel
{
  /// On quadrilaterals and hexahedra: the diffusive flux r in FE_RaviartThomas(k), c in FE_DGQ(k), and lambda in
  /// FE_FaceQ(k). With test functions (s, v, mu) and a = u . n,
  ///
  ///     (D^-1 r, s) = (c, div s) - <lambda, s . n>
  ///
  /// gives r in each cell, and the form is (div r, v) - (u c, grad v) + <a lambda, v> - <r . n + a lambda, mu>.
  template <int dim>
  std::shared_ptr<const Element<dim>> raviart_thomas_element(unsigned int degree);

  /// The same system along an interface in the plane, where the flux is in FE_Q(k + 1).
  class RaviartThomasLine
  {
  public:
    /// The mesh has a cell between each pair of `ends`. Its modes rise along `unit_tangents()`.
    RaviartThomasLine(const std::vector<std::array<dealii::Point<2>, 2>> &ends, unsigned int degree);

    /// The matrix of a cell for D and u along it, and for the flows through its ends.
    dealii::FullMatrix<double> matrix(unsigned int cell, double diffusion, double velocity, const double *flows) const;

  private:
    /// For D = 1 and u = 1.
    struct Terms
    {
      dealii::FullMatrix<double> diffusion;
      dealii::FullMatrix<double> advection;
      dealii::FullMatrix<double> end_values; ///< at (end, mode)
    };

    std::vector<Terms> cells;
  };
} // namespace ventcel
