#include <ventcel/fem/flat_face.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    Tangents<dim - 1, dim> plane_of(const Mesh<dim> &mesh, const CellFace face)
    {
      const typename Mesh<dim>::Vertices corners = mesh.vertices_of(face);
      const dealii::Tensor<1, dim> first = mesh.vertices[corners[1]] - mesh.vertices[corners[0]];
      if constexpr (dim == 2)
        return {first / first.norm()};
      else
      {
        const dealii::Tensor<1, 3> normal = (mesh.points_outward(face) ? 1. : -1.) *
                                            mesh.geometry(face.cell).normal(face.face),
                                   second = cross_product_3d(normal, first), along = cross_product_3d(second, normal);
        return {along / along.norm(), second / second.norm()};
      }
    }
  } // namespace

  template <int dim>
  FlatFace<dim>::FlatFace(const Mesh<dim> &mesh, const CellFace face)
    : axes(plane_of(mesh, face))
    , geometry(flatten(mesh, face))
  {
  }

  template <int dim>
  CellGeometry<dim - 1> FlatFace<dim>::flatten(const Mesh<dim> &mesh, const CellFace face)
  {
    const typename Mesh<dim>::Vertices corners = mesh.vertices_of(face);
    const auto corner = [&](const unsigned int v)
    { return project(mesh.vertices[corners[v]] - mesh.vertices[corners[0]]); };
    if (const std::optional<mesh::Shape> shape = mesh.face_shape(face))
      return {*shape, corner};

    mesh::Polygon outline;
    for (unsigned int v = 0; v < corners.size(); ++v)
      outline.push_back({corner(v)[0], corner(v)[dim - 2]});
    const auto tiles = mesh.free_cells->face_tiles[mesh.index(face)];
    polygon = mesh::single_cell(outline, {tiles.begin(), tiles.end()});
    return CellGeometry<dim - 1>(Polytope<dim - 1>(*polygon, 0));
  }

  template <int dim>
  dealii::Tensor<1, dim - 1> FlatFace<dim>::project(const dealii::Tensor<1, dim> &vector) const
  {
    dealii::Tensor<1, dim - 1> result;
    for (unsigned int k = 0; k < dim - 1; ++k)
      result[k] = axes[k] * vector;
    return result;
  }

  template <int dim>
  dealii::SymmetricTensor<2, dim - 1> FlatFace<dim>::project(const dealii::SymmetricTensor<2, dim> &tensor) const
  {
    dealii::SymmetricTensor<2, dim - 1> result;
    for (unsigned int k = 0; k < dim - 1; ++k)
      for (unsigned int l = 0; l <= k; ++l)
        result[k][l] = axes[k] * (tensor * axes[l]);
    return result;
  }

  template class FlatFace<2>;
  template class FlatFace<3>;
} // namespace ventcel
