#pragma once

#include <ventcel/fem/cell_geometry.h>
#include <ventcel/fem/element.h>
#include <ventcel/hybrid/hybrid_cells.h>

#include <boost/container/small_vector.hpp>

namespace ventcel
{
  /// The number of polynomials of a degree in so many variables: in all together, or `in_each`.
  constexpr unsigned int n_polynomials(const unsigned int n_variables, const unsigned int degree,
                                       const bool in_each = false)
  {
    unsigned int n = 1;
    for (unsigned int k = 1; k <= n_variables; ++k)
      n = in_each ? n * (degree + 1) : n * (degree + k) / k;
    return n;
  }

  /// The polynomials on a cell or on one of its faces, orthonormal in the mean, with a quadrature rule.
  ///
  /// They come from the monomials by Gram and Schmidt's method. The variables are made orthonormal first, so that a
  /// thin or oblique cell costs no digits.
  ///
  /// Nothing varies across a fracture, so a thin cell and its rims have fewer variables. They have as many modes as
  /// other cells and faces all the same, of which the last are zero.
  template <int dim>
  class Modes // NOLINT(bugprone-exception-escape): moving a small_vector allocates nothing
  {
  public:
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;

    /// Of Q_3 in three dimensions.
    static constexpr unsigned int max_size = 64;

    struct Node
    {
      Point reference;
      double weight = 0;
      Vector normal; ///< on a face: outward, of length 1
    };

    /// With `n_points` Gauss points in each direction. Other `axes`, in its rows, give other modes of the same space.
    static Modes of_cell(const CellGeometry<dim> &cell, const ElementDegrees &degrees, unsigned int n_points,
                         const dealii::Tensor<2, dim> &axes = dealii::unit_symmetric_tensor<dim>(),
                         bool with_warp = false);

    /// Both cells of a face get the same modes, unless they give different tangents. `with_warp` adds one to the
    /// linear modes in two variables: the height above the face's mean plane, or where that is flat, their product.
    static Modes of_face(const CellGeometry<dim> &cell, unsigned int face, unsigned int degree, unsigned int n_points,
                         bool with_warp = false, const std::optional<Tangents<dim - 1, dim>> &tangents = {});

    unsigned int size() const { return n_all_modes; }
    unsigned int n_nonzero() const { return n_modes; }

    /// Of a cell, from its first vertex.
    const Vector &centroid() const { return cell_centroid; }

    /// Of all modes, at a point of the reference cell.
    void values(const Point &reference, double *result) const;
    void gradients(const Point &reference, Vector *result) const;

    /// The sum of the modes times these coefficients.
    double evaluate(const Point &reference, const double *coefficients) const;

    /// For each mode, the sum of its values at these reference points times their weights.
    void weighted_sums(const std::vector<std::pair<Point, double>> &points, double *result) const;

    /// The reference points just inside the vertices, as a formula may jump there, and in the middle.
    boost::container::small_vector<Point, 9> extremities() const;

    CellGeometry<dim> cell;
    boost::container::small_vector<Node, 27> nodes;
    double measure = 0;                              ///< the volume or the area
    CellFace place = {invalid_index, invalid_index}; ///< in the mesh, if a Space made them; a cell has no `face`

  private:
    /// A monomial is an earlier one times a variable.
    struct Monomial
    {
      unsigned char earlier = 0;
      unsigned char variable = 0;
    };

    explicit Modes(const CellGeometry<dim> &geometry)
      : cell(geometry)
    {
    }

    void fit(unsigned int degree, bool with_product);
    void fit_variables();
    void list_monomials(unsigned int degree);

    Vector position(const Point &reference) const
    {
      return is_mapped ? Vector(reference) : cell.displacement(reference);
    }
    Vector variables(const Point &reference) const { return axes * (position(reference) - origin); }
    void monomials_at(const Point &reference, double *result) const;

    /// Turns the values or gradients of the monomials into those of the modes.
    template <typename Value>
    void orthonormalize(Value *list) const;

    unsigned int face = invalid_index;
    bool is_mapped = false;
    unsigned int n_variables = dim;
    unsigned int n_modes = 1;
    unsigned int n_all_modes = 1;
    Vector cell_centroid;
    Vector origin; ///< of the variables
    dealii::Tensor<2, dim> axes;
    std::array<Monomial, max_size> monomials;
    boost::container::small_vector<double, 100> factor; ///< Cholesky's, of their Gram matrix; empty if that is I
  };
} // namespace ventcel
