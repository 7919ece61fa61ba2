#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/fem/polytope.h>

#include <algorithm>
#include <bitset>
#include <optional>

namespace ventcel
{
  /// The columns of a Jacobian: the images of the reference axes.
  template <int cell_dim, int dim>
  using Tangents = std::array<dealii::Tensor<1, dim>, cell_dim>;

  /// The map from the reference cell, which is linear on each of its factors. It is deal.II's default mapping for each
  /// shape, without its cost for each cell. There are two more kinds of cells:
  ///
  /// - A *free* one is a Polytope. Its reference coordinates are those from its first vertex.
  /// - A *thin* one is a face of the mesh, with a fracture's aperture along its last reference axis. That counts in all
  ///   volumes, areas and normals, but map() leads onto the face. Its two faces across that axis are its *walls*, and
  ///   the others its *rims*. A *junction* of fractures is thin along its first axis too, and all its faces are the
  ///   first rim.
  template <int dim>
  class CellGeometry
  {
  public:
    static constexpr unsigned int max_vertices = 1U << dim;
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;

    /// The shape's faces that hanging nodes divide into n_parts. The first part keeps the face's number, and the others
    /// follow those of the shape, face after face.
    using Divided = std::bitset<2 * dim>;
    static constexpr unsigned int n_parts = 1U << (dim - 1);

    /// `vertex(v)` gives the place of each of the shape's vertices.
    template <typename Vertex>
    CellGeometry(const mesh::Shape shape, const Vertex &vertex, const Divided divided_faces = {})
      : element(&ReferenceElement<dim>::of(shape))
      , divided(divided_faces)
    {
      const auto exists = [&](const unsigned int m) { return element->vertex_at[m] != element->no_vertex; };
      for (unsigned int m = 0; m < max_vertices; ++m)
        if (exists(m))
          terms[m] = vertex(element->vertex_at[m]);
      for (unsigned int d = 0; d < dim; ++d)
        for (unsigned int m = 0; m < max_vertices; ++m)
          if ((m >> d & 1) != 0 && exists(m))
            terms[m] -= terms[m - (1U << d)];
    }

    explicit CellGeometry(const Polytope<dim> &free_cell)
      : element(&ReferenceElement<dim>::of(*mesh::shape_with(dim, max_vertices)))
      , free(free_cell)
    {
      terms[0] = free.first_vertex();
      for (unsigned int d = 0; d < dim; ++d)
        terms[1U << d][d] = 1;
    }

    /// The thin cell on a face with so many vertices, which `vertex(v)` gives in the order of its shape.
    template <typename Vertex>
    static CellGeometry thin(const unsigned int n_vertices, const Vertex &vertex, const double aperture)
    {
      CellGeometry cell(*mesh::shape_with(dim, 2 * n_vertices),
                        [&](const unsigned int v) { return vertex(v % n_vertices); });
      const Vector normal = cofactor(cell.tangents(cell.element->centre), dim - 1);
      cell.terms[1U << (dim - 1)] = aperture / normal.norm() * normal;
      cell.half_across = 0.5;
      return cell;
    }

    /// The junction on a rim of this thin cell.
    CellGeometry junction(unsigned int rim, double aperture, unsigned int n_its_faces) const;

    /// Of a rim in three dimensions, in the same direction for all cells that have it.
    Vector ridge(unsigned int rim) const;

    bool is_free() const { return bool(free); }
    bool is_thin() const { return half_across > 0; }
    bool is_junction() const { return n_junction_faces > 0; }
    bool is_wall(const unsigned int face) const { return is_thin() && reference_face(face).normal[dim - 1] != 0; }
    bool is_rim(const unsigned int face) const { return is_thin() && !is_wall(face); }

    const Polytope<dim> &polytope() const { return free; }

    /// That of a free cell says nothing about its faces.
    const ReferenceElement<dim> &reference() const { return *element; }

    unsigned int n_faces() const
    {
      if (free || is_junction())
        return free ? free.n_faces() : n_junction_faces;
      return element->n_faces + (divided.none() ? 0 : divided.count() * (n_parts - 1));
    }

    /// The shape's face on which a face lies, and the vertex of that at which a part does.
    std::pair<unsigned int, unsigned int> whole_face(const unsigned int face) const
    {
      if (is_junction())
        return {0, 0};
      if (face < element->n_faces)
        return {face, 0};
      unsigned int whole = 0, part = face - element->n_faces + 1;
      for (; !divided[whole] || part >= n_parts; ++whole)
        part -= divided[whole] ? n_parts - 1 : 0;
      return {whole, part};
    }

    bool is_part(const unsigned int face) const { return divided.any() && (face >= element->n_faces || divided[face]); }

    CellGeometry undivided() const
    {
      CellGeometry copy = *this;
      copy.divided.reset();
      copy.n_junction_faces = 0;
      return copy;
    }

    /// Takes a reference point of whole_face() to the face.
    Point on_face(const unsigned int face, Point p) const
    {
      if (!is_part(face))
        return p;
      const auto [whole, part] = whole_face(face);
      const mesh::ShapeDescription &shape = describe(element->shape);
      for (unsigned int d = 0; d < dim; ++d)
        p[d] = (p[d] + shape.corners[shape.faces[whole].vertices[part]][d]) / 2;
      return p;
    }

    const typename ReferenceElement<dim>::Face &reference_face(const unsigned int face) const
    {
      return element->faces[whole_face(face).first];
    }

    /// Whether another cell is this one moved, to round-off.
    bool is_like(const CellGeometry &other) const
    {
      if (free || other.free || is_thin() || other.is_thin())
        return false;
      for (unsigned int d = 0; d < dim; ++d)
      {
        double size = 0, difference = 0;
        for (unsigned int m = 1; m < max_vertices; ++m)
        {
          size += std::abs(terms[m][d]);
          difference += std::abs(terms[m][d] - other.terms[m][d]);
        }
        if (difference > 1e-12 * size)
          return false;
      }
      return element == other.element && divided == other.divided;
    }

    /// From the first vertex to the image of a point. Differences of these keep their digits at map coordinates.
    Vector displacement(const Point &p) const
    {
      const double last = p[dim - 1] - half_across;
      if constexpr (dim == 1)
        return last * terms[1];
      else if constexpr (dim == 2)
        return p[0] * terms[1] + last * (terms[2] + p[0] * terms[3]);
      else
        return p[0] * terms[1] + p[1] * (terms[2] + p[0] * terms[3]) +
               last * (terms[4] + p[0] * terms[5] + p[1] * (terms[6] + p[0] * terms[7]));
    }

    Point first_vertex() const { return Point(terms[0]); }
    Point map(Point p) const
    {
      p[dim - 1] = is_thin() ? half_across : p[dim - 1];
      return first_vertex() + displacement(p);
    }

    Tangents<dim, dim> tangents(const Point &p) const
    {
      if constexpr (dim == 1)
        return {terms[1]};
      else if constexpr (dim == 2)
        return {terms[1] + p[1] * terms[3], terms[2] + p[0] * terms[3]};
      else
        return {terms[1] + p[1] * terms[3] + p[2] * (terms[5] + p[1] * terms[7]),
                terms[2] + p[0] * terms[3] + p[2] * (terms[6] + p[0] * terms[7]),
                terms[4] + p[0] * terms[5] + p[1] * (terms[6] + p[0] * terms[7])};
    }

    /// The gradient of a reference coordinate, times the Jacobian's determinant.
    static Vector cofactor(const Tangents<dim, dim> &t, const unsigned int axis)
    {
      if constexpr (dim == 1)
        return Point(1.);
      else if constexpr (dim == 2)
        return (axis == 0 ? 1. : -1.) * dealii::cross_product_2d(t[1 - axis]);
      else
        return dealii::cross_product_3d(t[(axis + 1) % 3], t[(axis + 2) % 3]);
    }

    static double determinant(const Tangents<dim, dim> &t) { return t[0] * cofactor(t, 0); }

    /// The outward normal at a point of a face, times the area that the face would have if it were the same throughout.
    /// The cell is not free.
    Vector normal(const unsigned int face, const Point &p) const
    {
      const Tangents<dim, dim> t = tangents(p);
      Vector sum;
      for (unsigned int k = 0; k < dim; ++k)
        if (const double component = reference_face(face).normal[k]; component != 0)
          sum += component * cofactor(t, k);
      return is_part(face) ? sum / n_parts : sum;
    }

    /// The integral of the outward unit normal over a face.
    Vector normal(const unsigned int face) const { return free ? free.normal(face) : normal(face, middle_of(face)); }

    /// Whether a face is not flat, beyond the digits of a mesh file.
    bool is_warped(const unsigned int face) const
    {
      if (dim < 3 || is_affine())
        return false;
      const auto direction = [&](const Point &p)
      {
        const Vector n = normal(face, p);
        return n / n.norm();
      };
      const auto &rule = reference_face(face).rules[1];
      const auto differs = [&](const auto &node)
      { return (direction(on_face(face, node.point)) - direction(middle_of(face))).norm() > 1e-7; };
      return std::any_of(rule.begin(), rule.end(), differs);
    }

    /// The means of the vertices. A free cell has its inner point, and its faces' centroids.
    Point centre() const { return free ? free.inner_point() : map(element->centre); }
    Point face_centre(const unsigned int face) const { return map(middle_of(face)); }

    /// Twice the distance from the centre to the plane of a face: on a box, the width across that face.
    double depth(const unsigned int face) const
    {
      if (free)
        return 2 * free.distance(centre() - first_vertex(), face);
      const Vector n = normal(face);
      return 2 * (displacement(middle_of(face)) - displacement(element->centre)) * n / n.norm();
    }

    /// How far the cell reaches along each axis, if it were affine.
    Vector widths() const
    {
      if (free)
        return free.widths();
      const Tangents<dim, dim> t = tangents(element->centre);
      Vector result;
      for (unsigned int d = 0; d < dim; ++d)
      {
        Vector low, high; // for each factor
        for (unsigned int k = 0; k < dim; ++k)
        {
          const unsigned int factor = element->factor_of_axis[k];
          low[factor] = std::min(low[factor], t[k][d]);
          high[factor] = std::max(high[factor], t[k][d]);
        }
        for (unsigned int factor = 0; factor < dim; ++factor)
          result[d] += high[factor] - low[factor];
      }
      return result;
    }

    /// Whether the Jacobian is constant, to round-off.
    bool is_affine() const
    {
      for (unsigned int d = 0; d < dim; ++d)
      {
        double linear = 0, higher = 0;
        for (unsigned int m = 1; m < max_vertices; ++m)
          ((m & (m - 1)) == 0 ? linear : higher) += std::abs(terms[m][d]);
        if (higher > 1e-12 * linear)
          return false;
      }
      return true;
    }

    double volume() const
    {
      if (free)
        return free.volume();
      double sum = 0;
      for (const auto &[p, weight] : element->gauss(dim < 3 || is_affine() ? 1 : 2))
        sum += weight * determinant(tangents(p));
      return sum;
    }

    /// Calls `visit(reference point, weight)` for a rule with n Gauss points in each direction.
    template <typename Visit>
    void for_each_node(const unsigned int n, const Visit &visit) const
    {
      if (free)
        return free.for_each_node(free.whole, n, visit);
      for (const auto &[p, weight] : element->gauss(n))
        visit(p, weight * determinant(tangents(p)));
    }

    /// Calls `visit(reference point, weight times the outward unit normal)`, likewise.
    template <typename Visit>
    void for_each_node_on(const unsigned int face, const unsigned int n, const Visit &visit) const
    {
      if (free)
      {
        const Vector whole = free.normal(face), unit = whole / whole.norm();
        return free.for_each_node(face, n, [&](const Point &p, const double weight) { visit(p, weight * unit); });
      }
      for (const auto &[on_whole, weight] : reference_face(face).rules[n - 1])
      {
        const Point p = on_face(face, on_whole);
        visit(p, weight * normal(face, p));
      }
    }

    /// The same two with the images of the points.
    template <typename Visit>
    void sample(const unsigned int n, const Visit &visit) const
    {
      for_each_node(n, [&](const Point &p, const double weight) { visit(map(p), weight); });
    }

    template <typename Visit>
    void sample_face(const unsigned int face, const unsigned int n, const Visit &visit) const
    {
      for_each_node_on(face, n, [&](const Point &p, const Vector &weight) { visit(map(p), weight); });
    }

    /// The reference coordinates of a point, if it lies in the cell or within round-off of it.
    std::optional<Point> locate(const Point &point) const;

  private:
    Point middle_of(const unsigned int face) const
    {
      return free ? free.centroid(face) : on_face(face, reference_face(face).centre);
    }

    const ReferenceElement<dim> *element;
    Divided divided;
    Polytope<dim> free;
    double half_across = 0; ///< the last reference coordinate of the first vertex
    unsigned int n_junction_faces = 0;

    /// The map is the sum of terms[m] times the coordinates whose bits are set in m.
    std::array<Vector, max_vertices> terms;
  };

  /// Unit tangents that follow the axes after the one nearest to the normal, so that they agree between faces, and
  /// between the two sides of one.
  template <int dim>
  Tangents<dim - 1, dim> unit_tangents(const dealii::Tensor<1, dim> &normal)
  {
    unsigned int nearest = 0;
    for (unsigned int d = 1; d < dim; ++d)
      if (std::abs(normal[d]) > std::abs(normal[nearest]) * (1 + 1e-6))
        nearest = d;

    Tangents<dim - 1, dim> t{};
    for (unsigned int k = 0; k + 1 < dim; ++k)
    {
      t[k][(nearest + 1 + k) % dim] = 1;
      t[k] -= (t[k] * normal) * normal;
      if (k == 1)
        t[k] -= (t[k] * t[0]) * t[0];
      t[k] /= t[k].norm();
    }
    return t;
  }

  /// With z = 0 in two dimensions.
  template <int dim>
  std::array<double, 3> in_space(const dealii::Tensor<1, dim> &vector)
  {
    return {vector[0], vector[1], dim == 3 ? vector[dim - 1] : 0};
  }

  /// Single precision suffices near the mesh's own `origin`.
  template <int dim>
  Box make_box(const dealii::Point<dim> &centre, const dealii::Tensor<1, dim> &widths, const dealii::Point<dim> &origin)
  {
    Box box;
    for (unsigned int d = 0; d < dim; ++d)
    {
      box.centre[d] = centre[d] - origin[d];
      box.width[d] = widths[d];
    }
    return box;
  }
} // namespace ventcel
