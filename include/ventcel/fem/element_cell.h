#pragma once

#include <ventcel/fem/medium.h>
#include <ventcel/fem/space.h>

/// How an ElementCell is filled in.

namespace ventcel
{
  /// All but the coefficients and the velocities.
  template <int dim>
  void tabulate_cell(ElementCell<dim> &cell, const Modes<dim> &modes);

  /// The same for each face in turn, after that. Its `flow` is spread evenly.
  template <int dim>
  void tabulate_face(ElementCell<dim> &cell, unsigned int number, const Modes<dim> &cell_modes, const Modes<dim> &modes,
                     double flow);

  /// All of it, for a cell of the mesh. The velocity is the material's formula, or else the Raviart-Thomas field of
  /// the faces' flows.
  template <int dim>
  void describe_cell(ElementCell<dim> &cell, unsigned int number, const Medium<dim> &medium, const Space<dim> &space);

  /// u . n at the nodes of a face, whose integral is the face's flow.
  template <int dim>
  void normal_velocities(const Medium<dim> &medium, CellFace face, const Modes<dim> &modes,
                         std::vector<double> &result);

  /// The moments of what water takes out through a face, <max(u . n, 0) lambda, mu>, row by row.
  template <int dim>
  std::vector<double> outflow_matrix(const Modes<dim> &modes, const std::vector<double> &velocities);

  /// Gives the cells of a space their matrices. `cells` are their numbers in the mesh.
  template <int dim>
  void assemble_cells(HybridCells &target, const std::vector<unsigned int> &cells, const Medium<dim> &medium,
                      const Space<dim> &space);
} // namespace ventcel
