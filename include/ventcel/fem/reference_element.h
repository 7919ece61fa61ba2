#pragma once

#include <ventcel/mesh/shapes.h>

#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>

#include <vector>

namespace ventcel
{
  /// All that is computed once for a shape: its geometry, quadrature rules and Raviart-Thomas functions.
  ///
  /// Every shape is a product of simplices, its factors: a hexahedron of three lines, a prism of a triangle and a line.
  /// Each axis and each face belongs to one factor.
  template <int dim>
  struct ReferenceElement
  {
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;

    struct WeightedPoint
    {
      Point point;
      double weight;
    };
    using Rule = std::vector<WeightedPoint>;
    static constexpr unsigned int most_gauss_points = 6;

    struct Face
    {
      Point centre;
      Vector normal; ///< outward, times the face's area
      unsigned int factor = 0;

      /// The Raviart-Thomas function with unit flux through this face is offset_k + slope_k x_k.
      Vector offset;
      Vector slope;

      std::array<Rule, most_gauss_points>
        rules; ///< with 1, 2, ... Gauss points in each direction; the weights add up to 1
    };

    /// The first call for a dimension makes its tables. It must not come from a task, as it starts tasks of its own.
    static const ReferenceElement &of(mesh::Shape shape);

    /// Exact up to the degree 2 n - 1; on a tetrahedron, up to 9 at most.
    const Rule &gauss(const unsigned int n) const { return gauss_rules[n - 1]; }

    /// For the flux mass matrix. Only quadrilaterals and hexahedra have a rule that lumps it: the trapezoidal one.
    const Rule &mass_rule(const bool lumping) const { return lumping && n_factors == dim ? vertex_rule : gauss(2); }

    /// The field with these outward fluxes.
    Vector field(const double *fluxes, const Point &point) const
    {
      Vector sum;
      for (unsigned int face = 0; face < n_faces; ++face)
        for (unsigned int k = 0; k < dim; ++k)
          sum[k] += fluxes[face] * (faces[face].offset[k] + faces[face].slope[k] * point[k]);
      return sum;
    }

    static constexpr std::uint8_t no_vertex = 255;

    mesh::Shape shape = mesh::Shape::vertex;
    unsigned int n_faces = 0;
    unsigned int n_factors = 0;
    double volume = 0;
    Point centre;
    std::array<unsigned int, dim> factor_of_axis{};
    std::array<std::uint8_t, 1U << dim> vertex_at{}; ///< for each corner of the unit cube, x fastest; or no_vertex
    std::array<Face, 2 * dim> faces;

    /// `[lumping][factor]`: the integral of w w^T by the mass rule, for the sum w of the factor's functions.
    std::array<std::array<dealii::Tensor<2, dim>, dim>, 2> second_moments;

    std::array<Rule, most_gauss_points> gauss_rules;
    Rule vertex_rule;
  };
} // namespace ventcel
