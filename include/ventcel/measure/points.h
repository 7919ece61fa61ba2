#pragma once

#include <ventcel/fem/flow.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/fem/space.h>
#include <ventcel/model/settings.h>
#include <ventcel/schwarz/subdomain.h>

#include <optional>

namespace ventcel
{
  /// For each output point, and then each observation: the cell with the lowest number that holds it, and the form that
  /// gives that cell's c plus the gradient of its multipliers. Throws InputError for a point outside the mesh.
  template <int dim>
  std::vector<Probe> locate_points(const Mesh<dim> &mesh, const OutputSettings &output);

  /// The head at such a point, if the flow has heads.
  template <int dim>
  std::optional<double> head_at(const Mesh<dim> &mesh, const Flow &flow, const Probe &probe);

  /// With the form of the cell's polynomial. An element that has only a mean keeps the form, with the cell's c in place
  /// of the multipliers of its idle faces, and of all in a fixed zone.
  template <int dim>
  Probe on_element(Probe probe, const Medium<dim> &medium, const Space<dim> &space);
} // namespace ventcel
