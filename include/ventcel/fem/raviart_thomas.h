#pragma once

#include <ventcel/fem/cell_geometry.h>
#include <ventcel/fem/polytope_fluxes.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  /// The lowest-order Raviart-Thomas element on one cell of any shape, in the bulk or on an interface. The function v_E
  /// has unit outward flux through the face E and none through the others. It is the Piola image J v^ / |J| of a
  /// reference function.
  ///
  /// On a cell that is not affine those may miss the constant fields. So fluxes are split into those of a constant,
  /// which is treated exactly, and a rest, for which the functions serve. Both parts follow from
  ///
  ///   n_E = the integral of the normal over E,      R_E = centroid of E - centroid of K,      M = sum of R_E n_E^T
  ///
  /// where M = |K| I unless a face is warped. The parts of a divided face share its flux by their areas. A free cell
  /// has no such functions, and takes PolytopeFluxes.
  template <int dim>
  class RaviartThomas
  {
  public:
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;
    using Diffusion = dealii::SymmetricTensor<2, dim>;
    using FaceValues = std::array<double, 2 * dim>;

    explicit RaviartThomas(const CellGeometry<dim> &geometry);

    double volume() const { return cell_volume; }

    /// Writes B in phi = B (c - lambda), with rows `stride` apart. It is exact where c is linear. Where the functions
    /// hold the constants, it is the inverse of the matrix of the integrals of D^-1 v_E . v_F.
    void conductance(const Diffusion &diffusion, bool lumping, double *b, unsigned int stride) const;

    /// Whether each D n_E is parallel to R_E, within this angle. Lumping then makes B diagonal.
    bool has_two_point_fluxes(const Diffusion &diffusion, double tolerance) const;

    /// The mean of the field with these outward fluxes: M^-1 times the sum of flux_E R_E.
    Vector mean(const double *fluxes) const;

    /// That field at the nodes of CellGeometry::for_each_node(), as `visit(value)`.
    template <typename Visit>
    void sample(const double *fluxes, const unsigned int n_points, const Visit &visit) const
    {
      if (!free)
        return sample(fluxes, cell.reference().gauss(n_points), visit);
      const Vector constant = mean(fluxes);
      const dealii::Tensor<2, dim> slope = free->slope(fluxes);
      cell.for_each_node(n_points, [&](const Point &x, double) { visit(constant + slope * (x - free->centroid)); });
    }

    /// The same at any points of a reference cell.
    template <typename Visit>
    void sample(const double *fluxes, const typename ReferenceElement<dim>::Rule &rule, const Visit &visit) const
    {
      const Vector constant = mean(fluxes);
      const FaceValues others = without(constant, through_whole_faces(fluxes).data());
      for (const auto &[point, weight] : rule)
      {
        const Tangents<dim, dim> t = cell.tangents(point);
        visit(constant + push_forward(t, cell.reference().field(others.data(), point)) / cell.determinant(t));
      }
    }

    /// The weights in c(x) = c + sum of weight_E lambda_E, which is exact for linear functions.
    std::vector<double> point_weights(const Point &x) const;

    /// Adds up the parts of divided faces.
    FaceValues through_whole_faces(const double *fluxes) const;

  private:
    /// The fluxes whose field has no mean, for each factor of the shape; and the inverse of their mass matrix.
    struct Bubbles
    {
      std::array<FaceValues, dim> fluxes{};
      dealii::Tensor<2, dim> inverse_mass;
    };

    static Vector push_forward(const Tangents<dim, dim> &t, const Vector &reference)
    {
      Vector sum;
      for (unsigned int k = 0; k < dim; ++k)
        sum += reference[k] * t[k];
      return sum;
    }

    /// The fluxes less those of a constant field.
    FaceValues without(const Vector &constant, const double *fluxes) const;

    Vector mean_of_whole(const FaceValues &fluxes) const;
    void whole_conductance(const Diffusion &diffusion, bool lumping, double *b, unsigned int stride) const;
    double share_of_whole(unsigned int face) const;

    void measure_affine_cell();
    void measure_distorted_cell();
    Bubbles bubbles(const dealii::Tensor<2, dim> &diffusion, bool lumping) const;

    CellGeometry<dim> divided_cell;
    CellGeometry<dim> cell;
    std::optional<PolytopeFluxes<dim>> free;
    bool affine;
    double cell_volume = 0;
    Vector centroid; ///< from the first vertex
    std::array<Vector, 2 * dim> normals;
    std::array<Vector, 2 * dim> reaches;   ///< R_E
    dealii::Tensor<2, dim> inverse_moment; ///< M^-1
  };
} // namespace ventcel
