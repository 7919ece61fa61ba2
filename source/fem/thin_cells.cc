#include <ventcel/fem/flat_face.h>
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
  void thin_conductance(const Mesh<dim> &mesh, const unsigned int cell, const dealii::SymmetricTensor<2, dim> &tensor,
                        const bool lumping, const std::vector<double> &walls, double *b)
  {
    const unsigned int n = walls.size();
    for (unsigned int e = 0; e < n; ++e)
      for (unsigned int f = 0; f < n; ++f)
        b[e * n + f] = e == f ? walls[e] : 0;
    if (mesh.is_junction(cell))
      return;

    // The rims are in a row, in the order of the face's ridges.
    const unsigned int first_rim = mesh.is_rim({cell, 0}) ? 0 : 2;
    const FlatFace<dim> flat(mesh, mesh.thin_cell(cell).base);
    RaviartThomas<dim - 1>(flat.geometry)
      .conductance(mesh.thin_cell(cell).aperture * flat.project(tensor), lumping, b + first_rim * (n + 1), n);
  }

  template std::vector<double> wall_conductances(const Mesh<2> &, unsigned int,
                                                 const std::vector<dealii::SymmetricTensor<2, 2>> &,
                                                 const std::vector<double> &, double);
  template std::vector<double> wall_conductances(const Mesh<3> &, unsigned int,
                                                 const std::vector<dealii::SymmetricTensor<2, 3>> &,
                                                 const std::vector<double> &, double);
  template void thin_conductance(const Mesh<2> &, unsigned int, const dealii::SymmetricTensor<2, 2> &, bool,
                                 const std::vector<double> &, double *);
  template void thin_conductance(const Mesh<3> &, unsigned int, const dealii::SymmetricTensor<2, 3> &, bool,
                                 const std::vector<double> &, double *);
} // namespace ventcel
