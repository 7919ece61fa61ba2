#pragma once

#include <ventcel/fem/mesh.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  /// A face as a cell of one dimension lower, in its mean plane. Its faces are the Mesh's ridges. It is no rim.
  template <int dim>
  class FlatFace
  {
  public:
    FlatFace(const Mesh<dim> &mesh, CellFace face);
    FlatFace(const FlatFace &) = delete;
    FlatFace &operator=(const FlatFace &) = delete;

    dealii::Tensor<1, dim - 1> project(const dealii::Tensor<1, dim> &vector) const;
    dealii::SymmetricTensor<2, dim - 1> project(const dealii::SymmetricTensor<2, dim> &tensor) const;

  private:
    CellGeometry<dim - 1> flatten(const Mesh<dim> &mesh, CellFace face);

    Tangents<dim - 1, dim> axes; ///< of length 1; the face is positively oriented in them
    std::optional<mesh::FreeCells> polygon;

  public:
    const CellGeometry<dim - 1> geometry;
  };
} // namespace ventcel
