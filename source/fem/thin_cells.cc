#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/thin_cells.h>

#include <numeric>

namespace ventcel
{
  template <int dim>
  std::vector<double> wall_conductances(const Mesh<dim> &mesh, const unsigned int cell,
                                        const std::vector<dealii::SymmetricTensor<2, dim>> &tensors,
                                        const std::vector<double> &flows, const double excess)
  {
    const auto half_cell = [&](const CellFace f)
    {
      const CellGeometry<dim> shape = mesh.geometry(f.cell);
      const dealii::Tensor<1, dim> normal = shape.normal(f.face);
      return 2 * (normal * (tensors[f.cell] * normal)) / shape.volume();
    };
    const auto exchange = [&](const CellFace f)
    { return half_cell(f) + (flows.empty() ? 0 : std::abs(flows[mesh.index(f)])); };

    const CellGeometry<dim> shape = mesh.geometry(cell);
    std::vector<double> walls(shape.n_faces());
    if (shape.is_junction())
    {
      for (unsigned int face = 0; face < walls.size(); ++face)
        if (const CellFace other = mesh.across({cell, face}); other.cell != invalid_index)
          walls[face] = excess * exchange(other);
        else
          walls[face] = std::accumulate(walls.begin(), walls.end(), 0.);
      return walls;
    }

    double along = 0;
    for (unsigned int face = 0; face < walls.size(); ++face)
      along += shape.is_rim(face) ? exchange({cell, face}) : 0;
    for (unsigned int face = 0; face < walls.size(); ++face)
      if (shape.is_wall(face))
        walls[face] = std::min(half_cell({cell, face}), excess * (along + exchange(mesh.across({cell, face}))));
    return walls;
  }

  template <int dim>
  void thin_conductance(const CellGeometry<dim> &cell, const dealii::SymmetricTensor<2, dim> &tensor,
                        const bool lumping, const std::vector<double> &walls, double *b)
  {
    const unsigned int n = walls.size();
    if (!cell.is_junction())
    {
      // Without a coupling between the directions along and across, the rims do not feel the walls.
      const dealii::Tensor<1, dim> across = cell.tangents({})[dim - 1];
      const dealii::Tensor<2, dim> onto_normal = outer_product(across, across) / across.norm_square(),
                                   onto_plane = dealii::unit_symmetric_tensor<dim>() - onto_normal,
                                   along = onto_plane * dealii::Tensor<2, dim>(tensor) * onto_plane;
      RaviartThomas<dim>(cell).conductance(symmetrize(along + trace(along) / (dim - 1) * onto_normal), lumping, b, n);
    }
    for (unsigned int e = 0; e < n; ++e)
      for (unsigned int f = 0; f < n; ++f)
        if (walls[e] > 0 || walls[f] > 0)
          b[e * n + f] = e == f ? walls[e] : 0;
  }

  template std::vector<double> wall_conductances(const Mesh<2> &, unsigned int,
                                                 const std::vector<dealii::SymmetricTensor<2, 2>> &,
                                                 const std::vector<double> &, double);
  template std::vector<double> wall_conductances(const Mesh<3> &, unsigned int,
                                                 const std::vector<dealii::SymmetricTensor<2, 3>> &,
                                                 const std::vector<double> &, double);
  template void thin_conductance(const CellGeometry<2> &, const dealii::SymmetricTensor<2, 2> &, bool,
                                 const std::vector<double> &, double *);
  template void thin_conductance(const CellGeometry<3> &, const dealii::SymmetricTensor<2, 3> &, bool,
                                 const std::vector<double> &, double *);
} // namespace ventcel
