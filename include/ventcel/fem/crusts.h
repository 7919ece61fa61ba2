#pragma once

#include <ventcel/fem/medium.h>

namespace ventcel
{
  /// The faces at which a precipitate lies, by Mesh::index(): where a solution above a cell's limit may reach it, and
  /// at the edge of a waste that starts above it. There c has a kink, which no polynomial can follow, so the element
  /// ties the face to its cell. Empty without a solubility.
  ///
  /// `isotopes` are the problems of all species that share the medium's limit.
  template <int dim>
  std::vector<bool> crusted_faces(const Medium<dim> &medium, const std::vector<const Problem<dim> *> &isotopes);
} // namespace ventcel
