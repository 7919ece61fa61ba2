#pragma once

#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/table.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/full_matrix.h>

#include <vector>

/// \file
/// How a program gives Ventcel an element of its own, as Discretization::custom_element.

namespace ventcel
{
  /// The polynomials of an element.
  struct ElementDegrees
  {
    unsigned int cell = 1; ///< of c, up to 4
    unsigned int face = 0; ///< of the multipliers lambda, up to 3

    /// c has that degree in each reference coordinate, as in FE_DGQ, and not in x, y and z together, as in FE_DGP.
    bool is_mapped = false;
  };

  /// One cell as an element sees it: a polygon or polyhedron with quadrature points, like an FEValues.
  ///
  /// The basis functions of the cell, and those of each face, are its *modes*. They are orthonormal in the mean. The
  /// first is 1, and unless they are mapped, they are ordered by degree. A cell's unknowns are the coefficients of
  /// its own modes, then those of one face after another.
  template <int dim>
  struct ElementCell
  {
    using Vector = dealii::Tensor<1, dim>;

    struct Face
    {
      unsigned int n_modes() const { return values.n_cols(); }

      unsigned int first_unknown = 0;
      double area = 0;
      double distance = 0; ///< from the cell's centroid to its plane
      double flow = 0;     ///< the water that leaves through it

      // For each quadrature point.
      std::vector<double> weights;
      std::vector<Vector> normals;           ///< outward, of length 1
      std::vector<double> normal_velocities; ///< u . n; their integral is `flow`
      dealii::Table<2, double> values;       ///< of its modes, at (point, mode)
      dealii::Table<2, double> cell_values;  ///< of the cell's
      dealii::Table<2, Vector> cell_gradients;
    };

    unsigned int n_modes() const { return values.n_cols(); }
    unsigned int n_unknowns() const { return faces.back().first_unknown + faces.back().n_modes(); }

    double volume = 0;
    dealii::SymmetricTensor<2, dim> diffusion; ///< D, with the mean of the dispersion; it may be nearly singular
    std::vector<Face> faces;

    /// In the triangulation that is solved.
    typename dealii::Triangulation<dim>::cell_iterator iterator;

    // For each quadrature point.
    std::vector<double> weights;
    std::vector<Vector> velocities;
    dealii::Table<2, double> values;    ///< at (point, mode)
    dealii::Table<2, Vector> gradients; ///< likewise
  };

  /// A hybrid discretization of div(u c - D grad c). Ventcel adds the storage, the decay, the sources, the boundaries
  /// and the interfaces. Its functions are called from several threads at once.
  template <int dim>
  class Element
  {
  public:
    explicit Element(const ElementDegrees &its_degrees)
      : degrees(its_degrees)
    {
    }

    virtual ~Element() = default;

    /// Adds the bilinear form to a matrix of zeros, with a row for each test function. The row of a face's mode is
    /// minus that moment of the outward total flux.
    ///
    /// It must conserve mass: the rows of the cell's and the faces' first modes add up to zero. And it must keep a
    /// constant: for c = lambda = 1, the flux is u . n.
    virtual void assemble(const ElementCell<dim> &cell, dealii::FullMatrix<double> &matrix) const = 0;

    /// The total flux at each quadrature point, for Results::flux_error. By default u c - D grad c.
    virtual std::vector<dealii::Tensor<1, dim>> fluxes(const ElementCell<dim> &cell, const double *unknowns) const
    {
      std::vector<dealii::Tensor<1, dim>> result(cell.weights.size());
      for (unsigned int q = 0; q < result.size(); ++q)
        for (unsigned int i = 0; i < cell.n_modes(); ++i)
          result[q] += unknowns[i] * (cell.velocities[q] * cell.values(q, i) - cell.diffusion * cell.gradients(q, i));
      return result;
    }

    /// Whether the matrix does not depend on the cell's place, so that equal cells may share it.
    virtual bool is_the_same_everywhere() const { return false; }

    const ElementDegrees degrees;
  };
} // namespace ventcel
