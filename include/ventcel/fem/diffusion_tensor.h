#pragma once

#include <ventcel/fem/cell_geometry.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  struct Dispersivities
  {
    double longitudinal = 0;
    double transverse = 0;
    double vertical = 0; ///< in place of the transverse one, between z and the other axes
  };

  /// aT |u| I + (aL - aT) u u^T / |u|, and with a vertical dispersivity of its own, Burnett and Frind's tensor (1987).
  template <int dim>
  dealii::SymmetricTensor<2, dim> dispersion(const dealii::Tensor<1, dim> &u, const Dispersivities &a)
  {
    const double speed = u.norm();
    dealii::SymmetricTensor<2, dim> result;
    for (unsigned int i = 0; i < dim && speed > 0; ++i)
    {
      result[i][i] += a.longitudinal * u[i] * (u[i] / speed);
      for (unsigned int j = 0; j < i; ++j)
      {
        const double across = i == 2 ? a.vertical : a.transverse;
        result[i][i] += across * u[j] * (u[j] / speed);
        result[j][j] += across * u[i] * (u[i] / speed);
        result[i][j] = (a.longitudinal - across) * u[i] * (u[j] / speed);
      }
    }
    return result;
  }

  /// Whether no direction has a negative value, beyond round-off. The diagonal must have none.
  template <int dim>
  bool is_semidefinite(const dealii::SymmetricTensor<2, dim> &tensor)
  {
    dealii::SymmetricTensor<2, dim> scaled;
    for (unsigned int i = 0; i < dim; ++i)
    {
      scaled[i][i] = 1;
      for (unsigned int j = 0; j < i; ++j)
      {
        scaled[i][j] = tensor[i][j] == 0 ? 0 : tensor[i][j] / std::sqrt(tensor[i][i]) / std::sqrt(tensor[j][j]);
        if (!(std::abs(scaled[i][j]) <= 1 + 1e-14))
          return false;
      }
    }
    return determinant(scaled) >= -1e-14;
  }

  /// What a singular D needs in addition, so that each multiplier has an equation. Each face then conducts a billionth
  /// of the cell's water, plus 1e-13 of what the other faces conduct; in still water with no D, nothing to speak of.
  template <int dim>
  dealii::SymmetricTensor<2, dim> least_diffusion(const CellGeometry<dim> &cell, const double *flows,
                                                  const dealii::SymmetricTensor<2, dim> &diffusion)
  {
    const double volume = cell.volume();
    double rate = 1e-30;
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
    {
      const dealii::Tensor<1, dim> normal = cell.normal(face) / volume;
      const double conducted = cell.is_wall(face) ? 0 : normal * (diffusion * normal);
      rate += (1e-9 * std::abs(flows[face]) / volume + 1e-13 * conducted) / 2;
    }

    dealii::SymmetricTensor<2, dim> result;
    if (cell.is_free())
    {
      const dealii::Tensor<1, dim> widths = cell.widths();
      for (unsigned int d = 0; d < dim; ++d)
        result[d][d] = rate * (d < 2 ? widths[0] * widths[1] : widths[d] * widths[d]);
      return result;
    }
    for (const dealii::Tensor<1, dim> &tangent : cell.tangents(cell.reference().centre))
      result += rate * symmetrize(outer_product(tangent, tangent));
    return result;
  }
} // namespace ventcel
