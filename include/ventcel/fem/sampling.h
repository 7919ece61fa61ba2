#pragma once

#include <ventcel/fem/mesh.h>
#include <ventcel/model/field.h>

#include <string>

namespace ventcel
{
  /// A user's field with the key that gave it, such as "Material clay/Source". Evaluating it throws an InputError that
  /// says where, if a value is not finite.
  template <int dim>
  class NamedField
  {
  public:
    using Points = typename Field<dim>::Points;

    NamedField(const Field<dim> &values, std::string key_path)
      : field(&values)
      , key(std::move(key_path))
    {
    }

    std::vector<double> at(const Points &points, double time = 0) const;

    /// Integrals by two Gauss points in each direction, or by a FineRule, on threads.
    std::vector<double> over_cells(const Mesh<dim> &mesh, const std::vector<unsigned int> &cells, double time) const;
    std::vector<double> over_faces(const Mesh<dim> &mesh, const std::vector<CellFace> &faces, double time) const;

    const Field<dim> *field;
    std::string key;
  };

  /// The area of each face, as NamedField::over_faces() sees it.
  template <int dim>
  std::vector<double> face_areas(const Mesh<dim> &mesh, const std::vector<CellFace> &faces)
  {
    return NamedField<dim>(Field<dim>(1.), "").over_faces(mesh, faces, 0);
  }

  /// "Material" or "Material clay".
  inline std::string section_name(const std::string &kind, const std::string &name)
  {
    return name.empty() ? kind : kind + " " + name;
  }

  /// The cells or faces that are evaluated in one call.
  constexpr std::size_t batch_size = 1024;
} // namespace ventcel
