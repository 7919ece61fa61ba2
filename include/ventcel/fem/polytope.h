#pragma once

#include <ventcel/fem/reference_element.h>
#include <ventcel/mesh/free_cells.h>

namespace ventcel
{
  /// A convex piece of a cell or a face, as the image of the unit cube with `n_axes` axes:
  /// origin + u_0 first + u_1 (second + u_0 twist) + u_2 up.
  template <int dim>
  struct Patch
  {
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;

    /// The image, and the length, area or volume there over the cube's.
    std::pair<Point, double> operator()(const Point &u) const
    {
      if constexpr (dim > 1)
        if (n_axes > 1)
        {
          const Vector along = first + u[1] * twist, across = second + u[0] * twist;
          const Point x(origin + u[0] * first + u[1] * across + u[dim - 1] * up);
          if (n_axes == dim)
            return {x, (along[0] * across[1] - along[1] * across[0]) * (dim == 3 ? up[dim - 1] : 1)};
          if constexpr (dim == 3)
            return {x, cross_product_3d(along, across).norm()};
        }
      return {Point(origin + u[0] * first), first.norm()};
    }

    unsigned int n_axes = 0;
    Vector origin = {}, first = {}, second = {}, twist = {}, up = {};
  };

  /// One of some FreeCells, which must outlive it. Nodes, patches and centroids are taken from its first vertex. Where
  /// a function takes a `face`, `whole` stands for the cell itself.
  template <int dim>
  class Polytope
  {
  public:
    using Point = dealii::Point<dim>;
    using Vector = dealii::Tensor<1, dim>;
    static constexpr unsigned int whole = mesh::FreeCells::none;

    Polytope() = default;
    Polytope(const mesh::FreeCells &all, const unsigned int number)
      : list(&all)
      , cell(number)
    {
    }

    explicit operator bool() const { return list != nullptr; }

    unsigned int n_faces() const { return list->faces[cell].size(); }
    double volume() const { return list->measures[cell].volume; }
    Point first_vertex() const { return as_point(list->vertices[list->cell_vertices[cell][0]]); }
    Point inner_point() const { return as_point(list->measures[cell].centre); }
    Vector widths() const { return as_point(list->measures[cell].widths); }

    /// The integral of the outward unit normal.
    Vector normal(unsigned int face) const;
    Point centroid(unsigned int face) const;

    /// From a point to the plane of a face, but at least a third of the cell's width in that direction. That is the
    /// least for the centroid of a convex polygon.
    double distance(const Vector &point, unsigned int face) const;

    /// Whether a point lies in it, to round-off. Of a point in the plan, whether it lies over it.
    bool holds(const Point &point) const;
    bool holds(const mesh::PlanPoint &point) const;

    unsigned int n_patches(const unsigned int face) const
    {
      return face == whole ? list->cell_tiles[cell].size() : dim == 2 ? 1 : list->face_tiles[index(face)].size();
    }
    Patch<dim> patch(unsigned int face, unsigned int number) const;

    /// Calls `visit(point, weight)` for n Gauss points along each axis of each patch. That is exact to degree 2 n - 2.
    template <typename Visit>
    void for_each_node(const unsigned int face, const unsigned int n, const Visit &visit) const
    {
      const auto &line = ReferenceElement<1>::of(mesh::Shape::line).gauss(n);
      for (unsigned int p = 0; p < n_patches(face); ++p)
      {
        const Patch<dim> piece = patch(face, p);
        for (unsigned int k = 0; k < (piece.n_axes > 2 ? n : 1); ++k)
          for (unsigned int j = 0; j < (piece.n_axes > 1 ? n : 1); ++j)
            for (unsigned int i = 0; i < n; ++i)
            {
              Point u;
              double weight = 1;
              for (unsigned int axis = 0; axis < dim && axis < piece.n_axes; ++axis)
              {
                const auto &node = line[axis == 0 ? i : axis == 1 ? j : k];
                u[axis] = node.point[0];
                weight *= node.weight;
              }
              const auto [point, jacobian] = piece(u);
              visit(point, weight * jacobian);
            }
      }
    }

  private:
    static Point as_point(const mesh::Coordinates &x)
    {
      Point point;
      for (unsigned int d = 0; d < dim; ++d)
        point[d] = x[d];
      return point;
    }

    unsigned int index(const unsigned int face) const { return list->faces.starts[cell] + face; }
    Vector offset(const unsigned int vertex) const { return as_point(list->vertices[vertex]) - first_vertex(); }

    const mesh::FreeCells *list = nullptr;
    unsigned int cell = 0;
  };
} // namespace ventcel
