#pragma once

#include <ventcel/base/parallel.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/thin_cells.h>

namespace ventcel
{
  template <int dim>
  std::vector<unsigned int> face_counts(const Mesh<dim> &mesh, const std::vector<unsigned int> &cells)
  {
    std::vector<unsigned int> counts(cells.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      counts[c] = mesh.n_faces(cells[c]);
    return counts;
  }

  /// Gives a space the faces, the volumes and the boxes of some of a mesh's cells, given in increasing order.
  /// `local_number(cell)` is a cell's place in the list, or invalid_index. All faces have FaceRule::balance.
  template <int dim, typename LocalNumber>
  void connect_cells(HybridCells &space, const Mesh<dim> &mesh, const std::vector<unsigned int> &cells,
                     const LocalNumber &local_number)
  {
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

    const dealii::Point<dim> origin = mesh.geometry(cells[0]).first_vertex();
    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      for (unsigned int c = begin; c < end; ++c)
      {
        const CellGeometry<dim> cell = mesh.geometry(cells[c]);
        space.cells[c].volume = cell.volume();
        space.boxes[c] = make_box(cell.centre(), cell.widths(), origin);
      }
    };
    for_each_chunk(cells.size(), 1024, fill);
  }

  /// The mimetic element on such cells, with its matrices B for a tensor on each cell of the mesh. `scheme_of(cell)` is
  /// its Discretization. The last two arguments are those of wall_conductances().
  template <int dim, typename LocalNumber, typename SchemeOf>
  HybridCells hybrid_space(const Mesh<dim> &mesh, const std::vector<unsigned int> &cells,
                           const LocalNumber &local_number, const std::vector<dealii::SymmetricTensor<2, dim>> &tensors,
                           const SchemeOf &scheme_of, const std::vector<double> &flows, const double wall_excess)
  {
    HybridCells space(face_counts(mesh, cells), Advection::centered);
    connect_cells(space, mesh, cells, local_number);

    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      for (unsigned int c = begin; c < end; ++c)
      {
        const Discretization scheme = scheme_of(cells[c]);
        space.advections[c] = scheme.advection;
        double *b = &space.conductances[space.conductance_row({c, 0})];
        if (mesh.is_thin(cells[c]))
          thin_conductance(mesh, cells[c], tensors[cells[c]], scheme.lumping,
                           wall_conductances(mesh, cells[c], tensors, flows, wall_excess), b);
        else
          RaviartThomas<dim>(mesh.geometry(cells[c]))
            .conductance(tensors[cells[c]], scheme.lumping, b, space.n_faces(c));
      }
    };
    for_each_chunk(cells.size(), 1024, fill);
    return space;
  }
} // namespace ventcel
