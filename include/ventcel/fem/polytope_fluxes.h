#pragma once

#include <ventcel/fem/polytope.h>

#include <deal.II/base/symmetric_tensor.h>

#include <boost/container/small_vector.hpp>

namespace ventcel
{
  /// What stands for the Raviart-Thomas element on a polytope K, with n_E and R_E as there. On a box whose tensor
  /// follows its axes, it is that element.
  template <int dim>
  class PolytopeFluxes // NOLINT(bugprone-exception-escape): moving a small_vector allocates nothing
  {
  public:
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;
    using Diffusion = dealii::SymmetricTensor<2, dim>;

    explicit PolytopeFluxes(const Polytope<dim> &polytope);

    /// The hybrid mimetic method of Droniou, Eymard, Gallouet and Herbin, which is exact where c is linear:
    ///
    ///   B = n D n^T / |K| + P^T S P,    P_EF = delta_EF - R_E . n_F / |K|,    S_EE = 3 n_E . D n_E / (|E| distance_E)
    ///
    /// Lumping takes 1 for the 3. If it has_two_point_fluxes(), B is MODFLOW's: S, with distances from the inner point.
    void conductance(const Diffusion &diffusion, bool lumping, double *b, unsigned int stride) const;

    /// Whether each D n_E is parallel to n_E, within this angle.
    bool has_two_point_fluxes(const Diffusion &diffusion, double tolerance) const;

    /// The sum of flux_E R_E / |K|.
    Vector mean(const double *fluxes) const;

    /// G in the field u = mean + G (x - centroid) for which (u, grad v) = <u . n, v> - (div u, v) if v is quadratic.
    dealii::Tensor<2, dim> slope(const double *fluxes) const;

    /// Of lambda_E, in a linear function at a point, which is taken from the first vertex.
    std::vector<double> point_weights(const Vector &x) const;

    const Point centroid;

  private:
    /// The mean of (x - centroid) (x - centroid)^T.
    dealii::Tensor<2, dim> spread(unsigned int face) const;

    Polytope<dim> cell;
    boost::container::small_vector<Vector, 12> normals, reaches;
  };
} // namespace ventcel
