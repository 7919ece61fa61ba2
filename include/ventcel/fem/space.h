#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/fem/modes.h>
#include <ventcel/hybrid/discretization.h>

namespace ventcel
{
  /// With the element and the degree that are left to the program. Under a tolerance, that is the first degree.
  Discretization resolved(Discretization scheme, unsigned int dim, double n_cells);

  // These two take a resolved one.
  ElementDegrees degrees_of(const Discretization &scheme);
  UnknownCounts mode_counts(const Discretization &scheme, unsigned int dim, bool has_warped_faces = false);

  /// An element on a mesh.
  template <int dim>
  struct Space
  {
    /// The scheme is resolved, and the mesh must outlive this object.
    Space(const Mesh<dim> &cells, const Discretization &its_scheme);

    Modes<dim> cell_modes(const unsigned int cell) const { return modes_at({cell, invalid_index}); }
    Modes<dim> face_modes(const CellFace f) const { return modes_at(f); }

    /// For a caller that has the cell's geometry. It leaves Modes::place open.
    Modes<dim> face_modes(const CellGeometry<dim> &cell, const unsigned int face) const
    {
      return Modes<dim>::of_face(cell, face, degrees.face, n_points, has_warp_mode());
    }

    /// Of a face, or without one, of the cell.
    Modes<dim> modes_at(const CellFace place) const
    {
      const CellGeometry<dim> shape = mesh.geometry(place.cell);
      Modes<dim> result =
        place.face == invalid_index ? Modes<dim>::of_cell(shape, degrees, n_points) : face_modes(shape, place.face);
      result.place = place;
      return result;
    }

    /// A linear function on a warped face is not linear in its plane, so degree 1 gives all faces a fourth mode.
    bool has_warp_mode() const { return modes.face > n_polynomials(dim - 1, degrees.face); }

    bool is_mimetic() const { return element == nullptr; }

    const Mesh<dim> &mesh;
    Discretization scheme;
    std::shared_ptr<const Element<dim>> element; ///< null for the mimetic one, which HybridCells keeps in factors
    ElementDegrees degrees;
    UnknownCounts modes;
    unsigned int n_points; ///< of the Gauss rules, in each direction
  };

  /// Throws InputError if the element cannot have these cells.
  template <int dim>
  void check_element(const Mesh<dim> &mesh, const Discretization &scheme);
} // namespace ventcel
