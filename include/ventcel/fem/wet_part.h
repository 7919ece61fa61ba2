#pragma once

#include <ventcel/fem/cell_geometry.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  /// The part of a cell that lies below the water table, stretched upward to fill the cell. Its sides are upright.
  /// With s its share of the volume and m = (-dz/dx, -dz/dy, 1) normal to the layer, the stretch has the Jacobian
  /// J = I + (1 / s - 1) e_z m^T. It keeps the flow through each face if the cell has u' = s J u and D' = s J D J^T.
  template <int dim>
  class WetPart
  {
  public:
    using Vector = dealii::Tensor<1, dim>;

    /// A dry cell keeps this share, so that its concentration is defined, and it can pass water on.
    static constexpr double least_share = 1e-9;

    WetPart(const CellGeometry<dim> &cell, const double filling)
      : share(std::max(filling, least_share))
      , stretch(is_dry() ? 1 : 1 / std::max(share, 1e-3)) // more would cost the cell's matrix its digits
    {
      for (unsigned int face = 0; face < cell.n_faces(); ++face)
        layer_normal += cell.normal(face)[dim - 1] * cell.normal(face);
      layer_normal /= double(layer_normal[dim - 1]);
    }

    bool is_dry() const { return share == least_share; }

    /// u from u'.
    Vector velocity(const Vector &in_cell) const { return stretched(in_cell, 1 / stretch) / share; }

    /// D' from D.
    dealii::SymmetricTensor<2, dim> diffusion_in_cell(const dealii::SymmetricTensor<2, dim> &diffusion) const
    {
      dealii::Tensor<2, dim> result = diffusion;
      for (unsigned int side = 0; side < 2; ++side, result = transpose(result))
        for (unsigned int row = 0; row < dim; ++row)
          result[row] = stretched(result[row], stretch);
      return share * symmetrize(result);
    }

    const double share;

  private:
    Vector stretched(Vector vector, const double factor) const
    {
      vector[dim - 1] += (factor - 1) * (layer_normal * vector);
      return vector;
    }

    double stretch;
    Vector layer_normal;
  };
} // namespace ventcel
