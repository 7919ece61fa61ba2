#include <ventcel/fem/cell_geometry.h>

namespace ventcel
{
  namespace
  {
    /// The reference points of a rim's vertices, in the fracture's middle. In two dimensions they are the same.
    template <int dim>
    std::array<dealii::Point<dim>, 2> rim_ends(const CellGeometry<dim> &cell, const unsigned int rim)
    {
      const mesh::ShapeDescription &shape = describe(cell.reference().shape);
      const mesh::FaceOfShape &listed = shape.faces[cell.whole_face(rim).first];
      std::array<dealii::Point<dim>, 2> ends;
      for (unsigned int v = 0, n = 0; v < describe(listed.shape).n_vertices; ++v)
        if (const auto &corner = shape.corners[listed.vertices[v]]; corner[dim - 1] == 0)
        {
          for (unsigned int d = 0; d < dim; ++d)
            ends[1][d] = d + 1 < dim ? corner[d] : 0.5;
          if (n++ == 0)
            ends[0] = ends[1];
        }
      return ends;
    }
  } // namespace

  template <int dim>
  auto CellGeometry<dim>::ridge(const unsigned int rim) const -> Vector
  {
    const auto [first, second] = rim_ends(*this, rim);
    const Vector along = displacement(second) - displacement(first);

    // No mesh has edges at right angles to this direction.
    constexpr std::array<double, 3> forward = {1, 0.7548776662, 0.5698402910};
    double projection = 0;
    for (unsigned int d = 0; d < dim; ++d)
      projection += forward[d] * along[d];
    return projection < 0 ? -along : along;
  }

  template <int dim>
  CellGeometry<dim> CellGeometry<dim>::junction(const unsigned int rim, const double aperture,
                                                const unsigned int n_its_faces) const
  {
    const auto [first, second] = rim_ends(*this, rim);
    const Vector outward = normal(rim), across = terms[1U << (dim - 1)];

    CellGeometry cell(*mesh::shape_with(dim, max_vertices), [](unsigned int) { return Point(); });
    cell.half_across = half_across;
    cell.n_junction_faces = n_its_faces;
    cell.terms[0] = map(first);
    cell.terms[1] = -1e-12 * aperture / outward.norm() * outward; // so that it stores nothing to speak of
    cell.terms[1U << (dim - 1)] = aperture / across.norm() * across;
    if constexpr (dim == 3)
      cell.terms[2] = displacement(second) - displacement(first);
    if (determinant(cell.tangents({})) < 0)
      cell.terms[1U << (dim - 1)] *= -1;
    return cell;
  }

  /// Inverts the map by Newton's method.
  template <int dim>
  auto CellGeometry<dim>::locate(const Point &point) const -> std::optional<Point>
  {
    if (free)
      return free.holds(point) ? std::optional(Point(point - first_vertex())) : std::nullopt;

    Point p = element->centre;
    double tolerance = 0, change = 0;
    for (unsigned int iteration = 0; iteration < 20; ++iteration)
    {
      const Tangents<dim, dim> t = tangents(p);
      const Vector miss = point - (first_vertex() + displacement(p));
      tolerance = change = 0;
      for (unsigned int d = 0; d < dim; ++d)
      {
        const Vector gradient = cofactor(t, d) / determinant(t);
        p[d] += gradient * miss;
        change = std::max(change, std::abs(gradient * miss));
        for (unsigned int k = 0; k < dim; ++k)
          tolerance = std::max(tolerance, 1e-9 + 1e-15 * std::abs(gradient[k] * point[k]));
      }
      if (change <= tolerance)
        break;
    }
    for (unsigned int f = 0; f < element->n_faces; ++f)
      if (const auto &face = element->faces[f]; !((p - face.centre) * face.normal <= tolerance))
        return {};
    return change <= tolerance ? std::optional(p) : std::nullopt;
  }

  template class CellGeometry<1>;
  template class CellGeometry<2>;
  template class CellGeometry<3>;
} // namespace ventcel
