#include <ventcel/fem/polytope.h>

#include <algorithm>

namespace ventcel
{
  template <int dim>
  auto Polytope<dim>::normal(const unsigned int face) const -> Vector
  {
    const auto corners = list->face_vertices[index(face)];
    const auto edge = [&](const unsigned int v)
    { return as_point(list->vertices[corners[v]]) - as_point(list->vertices[corners[0]]); };
    Vector sum;
    if constexpr (dim == 2)
      sum = cross_product_2d(edge(1));
    else if constexpr (dim == 3)
      for (unsigned int v = 2; v < corners.size(); ++v)
        sum += cross_product_3d(edge(v - 1), edge(v)) / 2;
    return sum;
  }

  template <int dim>
  auto Polytope<dim>::centroid(const unsigned int face) const -> Point
  {
    const auto corners = face == whole ? list->cell_vertices[cell] : list->face_vertices[index(face)];
    const Vector first = offset(corners[0]);
    if (dim == 2 && face != whole)
      return Point((first + offset(corners[1])) / 2);

    // Triangles from the first corner, with signs. Those of a prism are the triangles of its bottom.
    const Vector up = face == whole ? Point::unit_vector(dim - 1) : normal(face);
    Vector moment, last = offset(corners[1]) - first;
    double measure = 0;
    for (unsigned int v = 2; v < corners.size() / (face == whole && dim == 3 ? 2 : 1); ++v)
    {
      const Vector next = offset(corners[v]) - first;
      double weight = 0;
      if constexpr (dim == 3)
        weight = cross_product_3d(last, next) * up;
      else if constexpr (dim == 2)
        weight = last * cross_product_2d(next);
      moment += weight * (last + next);
      measure += weight;
      last = next;
    }
    return Point(first + moment / (3 * measure) + (face == whole && dim == 3 ? widths()[dim - 1] / 2 : 0) * up);
  }

  template <int dim>
  double Polytope<dim>::distance(const Vector &point, const unsigned int face) const
  {
    const Vector direction = normal(face);
    double low = 0, high = 0;
    for (const unsigned int vertex : list->cell_vertices[cell])
    {
      low = std::min(low, offset(vertex) * direction);
      high = std::max(high, offset(vertex) * direction);
    }
    const double to_plane = (offset(list->face_vertices[index(face)][0]) - point) * direction;
    return std::max(std::abs(to_plane), (high - low) / 3) / direction.norm();
  }

  template <int dim>
  bool Polytope<dim>::holds(const mesh::PlanPoint &point) const
  {
    const auto corners = list->cell_vertices[cell];
    mesh::Polygon outline;
    for (unsigned int v = 0; v < corners.size() / (dim == 3 ? 2 : 1); ++v)
      outline.push_back({list->vertices[corners[v]][0], list->vertices[corners[v]][1]});
    return mesh::depth_in(outline, point) >= -1e-9 * widths()[0] - 1e-15 * mesh::distance({}, point);
  }

  template <int dim>
  bool Polytope<dim>::holds(const Point &point) const
  {
    const double height = widths()[dim - 1], z = point[dim - 1];
    return holds(mesh::PlanPoint{point[0], point[dim > 1 ? 1 : 0]}) &&
           (dim == 2 || std::abs(z - inner_point()[dim - 1]) <= (0.5 + 1e-9) * height + 1e-15 * std::abs(z));
  }

  template <int dim>
  Patch<dim> Polytope<dim>::patch(const unsigned int face, const unsigned int number) const
  {
    const auto corners = face == whole ? list->cell_vertices[cell] : list->face_vertices[index(face)];
    if (dim == 2 && face != whole)
      return {1, offset(corners[0]), offset(corners[1]) - offset(corners[0])};

    const mesh::Tile &tile = (face == whole ? list->cell_tiles[cell] : list->face_tiles[index(face)])[number];
    const Vector a = offset(corners[tile[0]]), b = offset(corners[tile[1]]), c = offset(corners[tile[2]]),
                 d = offset(corners[tile[3]]);
    Patch<dim> result{face == whole ? dim : 2U, a, b - a, d - a, (c - d) - (b - a)};
    if (result.n_axes == 3)
      result.up[dim - 1] = widths()[dim - 1];
    return result;
  }

  template class Polytope<1>;
  template class Polytope<2>;
  template class Polytope<3>;
} // namespace ventcel
