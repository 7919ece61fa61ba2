#pragma once

#include <ventcel/input/value.h>
#include <ventcel/model/field.h>

#include <array>

/// Ways to parse the value of a key as fields, for Keys::add(). Components have ";" between them.
namespace ventcel
{
  template <int dim>
  Field<dim> to_field(const input::Formula &formula);

  template <int dim>
  Field<dim> steady_field(const input::Value &value);

  /// A steady field that selects cells or faces, and knows where it selects none.
  template <int dim>
  Field<dim> condition_field(const input::Value &value);

  /// It may use t.
  template <int dim>
  Field<dim> transient_field(const input::Value &value);

  /// The same, or a table in time.
  template <int dim>
  Field<dim> period_field(const input::Value &value);

  /// The same for a level, where zero does not mean "none": a table must begin at t = 0.
  template <int dim>
  Field<dim> level_field(const input::Value &value);

  /// dim components, or a zero.
  template <int dim, TimeDependence allowed>
  std::array<Field<dim>, dim> vector_field(const input::Value &value);

  /// 1 (isotropic), dim (diagonal) or dim x dim entries.
  template <int dim, TimeDependence allowed = TimeDependence::steady>
  std::vector<Field<dim>> tensor_field(const input::Value &value);
} // namespace ventcel
