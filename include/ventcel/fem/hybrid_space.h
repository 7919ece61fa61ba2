#pragma once

#include <ventcel/base/parallel.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/fem/raviart_thomas.h>

namespace ventcel
{
  /// Gives a space the faces, the volumes and the boxes of some of a mesh's cells, given in increasing order.
  /// `local_number(cell)` is a cell's place in the list, or invalid_index. All faces have FaceRule::balance.
  template <int dim, typename LocalNumber>
  void connect_cells(HybridCells &space, const Mesh<dim> &mesh, const std::vector<unsigned int> &cells,
                     const LocalNumber &local_number)
  {
    space.count_faces([&](const unsigned int c) { return mesh.n_faces(cells[c]); });

    unsigned int n_faces = 0;
    for (unsigned int c = 0; c < cells.size(); ++c)
      for (unsigned int face = 0; face < space.n_faces(c); ++face)
      {
        const CellFace other = mesh.across({cells[c], face});
        const unsigned int earlier = other.cell < cells[c] ? local_number(other.cell) : invalid_index;
        space.faces[space.index({c, face})] =
          earlier == invalid_index ? n_faces++ : space.faces[space.index({earlier, other.face})];
      }
    space.rules.assign(n_faces, FaceRule::balance);

    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      for (unsigned int c = begin; c < end; ++c)
      {
        const CellGeometry<dim> cell = mesh.geometry(cells[c]);
        space.cells[c].volume = cell.volume();
        space.boxes[c] = make_box(cell.centre(), cell.widths(), mesh.vertex(cells[0], 0));
      }
    };
    for_each_chunk(cells.size(), 1024, fill);
  }

  /// The mimetic element on such cells, with its matrices B for a tensor on each cell of the mesh. `scheme_of(cell)` is
  /// its Discretization.
  template <int dim, typename LocalNumber, typename SchemeOf>
  HybridCells hybrid_space(const Mesh<dim> &mesh, const std::vector<unsigned int> &cells,
                           const LocalNumber &local_number, const std::vector<dealii::SymmetricTensor<2, dim>> &tensors,
                           const SchemeOf &scheme_of)
  {
    HybridCells space(cells.size(), mesh.faces_per_cell, Advection::centered);
    connect_cells(space, mesh, cells, local_number);

    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      for (unsigned int c = begin; c < end; ++c)
      {
        const Discretization scheme = scheme_of(cells[c]);
        space.advections[c] = scheme.advection;
        RaviartThomas<dim>(mesh.geometry(cells[c]))
          .conductance(tensors[cells[c]], scheme.lumping,
                       &space.conductances[space.index({c, 0}) * space.faces_per_cell], space.faces_per_cell);
      }
    };
    for_each_chunk(cells.size(), 1024, fill);
    return space;
  }
} // namespace ventcel
