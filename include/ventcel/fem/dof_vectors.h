#pragma once

#include <ventcel/model/snapshot.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/vector.h>

/// \file
/// A Snapshot on deal.II's spaces, for VectorTools, FEValues and DataOut. Each function distributes the degrees of
/// freedom of a DoFHandler on the triangulation that was solved, and returns the vector that goes with them.
///
/// \code
/// dealii::DoFHandler<2> dof_handler(triangulation);
/// const dealii::Vector<double> flux = ventcel::distribute_flux(snapshot, dof_handler);
/// \endcode
///
/// On a mesh of several shapes the DoFHandler gets an hp::FECollection, with an element for each shape in the order of
/// Triangulation::get_reference_cells(). All throw std::invalid_argument for a snapshot of another mesh.
namespace ventcel
{
  /// The whole polynomial, in FE_DGQ(Snapshot::cell_degree). Simplices have FE_SimplexDGP and prisms FE_WedgeDGP, which
  /// deal.II has up to degree 2, and for prisms from 1; a higher degree is interpolated.
  template <int dim>
  dealii::Vector<double> distribute_concentration(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler);

  /// u c - D grad c in FE_DGRaviartThomas(0), from Snapshot::fluxes.
  /// This is FE_RaviartThomas(0) broken at the faces, since the two sides of
  /// an interface differ where their time steps do.
  ///
  /// deal.II has no such element on other shapes. A mesh with any of those gets `dim` discontinuous linear elements,
  /// which take the flux at the vertices. They hold it exactly on all affine cells.
  template <int dim>
  dealii::Vector<double> distribute_flux(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler);

  /// In FE_FaceQ(0), with the mean of the two sides on an interface. deal.II has that element only on quadrilaterals
  /// and hexahedra: on other meshes this throws std::invalid_argument, and Snapshot::multipliers has the values.
  template <int dim>
  dealii::Vector<double> distribute_multipliers(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler);
} // namespace ventcel
