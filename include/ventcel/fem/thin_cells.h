#pragma once

#include <ventcel/fem/mesh.h>

#include <deal.II/base/symmetric_tensor.h>

/// What passes between a fracture and the rock, and between fractures. D may be a diffusion or a conductivity.
namespace ventcel
{
  /// How many times more than its surroundings a wall may conduct. More would change no result by over the inverse of
  /// this, and would cost as many digits. The flow's solver wins these back.
  constexpr double transport_wall_excess = 1e5, flow_wall_excess = 1e10;

  /// For each face of a thin cell, T in phi = T (c - lambda): 2 (n . D n) |E| / aperture on a wall, no limit in a
  /// junction, and 0 for the other rims. Each is at most `excess` times what diffusion and the `flows`, if there are
  /// any, exchange beside it.
  template <int dim>
  std::vector<double> wall_conductances(const Mesh<dim> &mesh, unsigned int cell,
                                        const std::vector<dealii::SymmetricTensor<2, dim>> &tensors,
                                        const std::vector<double> &flows, double excess);

  /// Writes the mimetic element's B: those conductances, and between the rims that of one dimension lower, times the
  /// aperture.
  template <int dim>
  void thin_conductance(const Mesh<dim> &mesh, unsigned int cell, const dealii::SymmetricTensor<2, dim> &tensor,
                        bool lumping, const std::vector<double> &walls, double *b);
} // namespace ventcel
