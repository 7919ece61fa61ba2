#include <ventcel/mesh/mesh_geometry.h>

#include <algorithm>
#include <cmath>

namespace ventcel::mesh
{
  namespace
  {
    /// A vertex touches a face if it is this near, relative to the face's shortest edge.
    constexpr double contact_tolerance = 1e-6;

    Coordinates from_to(const Coordinates &a, const Coordinates &b)
    {
      return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    }

    double dot(const Coordinates &a, const Coordinates &b)
    {
      return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    double norm(const Coordinates &a)
    {
      return std::sqrt(dot(a, a));
    }

    Coordinates cross(const Coordinates &a, const Coordinates &b)
    {
      return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    unsigned int n_corners(const FaceVertices &face)
    {
      return std::find(face.begin(), face.end(), no_vertex) - face.begin();
    }

    bool is_on_segment(const Coordinates &p, const Coordinates &a, const Coordinates &b, const double tolerance)
    {
      const Coordinates edge = from_to(a, b);
      const double s = std::clamp(dot(from_to(a, p), edge) / dot(edge, edge), 0., 1.);
      return norm(from_to(p, {a[0] + s * edge[0], a[1] + s * edge[1], a[2] + s * edge[2]})) <= tolerance;
    }

    bool is_on_triangle(const Coordinates &p, const std::array<Coordinates, 3> &corners, const double tolerance)
    {
      const Coordinates normal = cross(from_to(corners[0], corners[1]), from_to(corners[0], corners[2]));
      for (unsigned int i = 0; i < 3; ++i)
        if (dot(cross(from_to(corners[i], corners[(i + 1) % 3]), from_to(corners[i], p)), normal) < 0)
          return false;
      return std::abs(dot(from_to(corners[0], p), normal)) <= tolerance * norm(normal);
    }

    /// The corners of a face, and the box around it.
    class FaceShape
    {
    public:
      FaceShape(const FaceVertices &face, const std::vector<Coordinates> &vertices)
        : n(n_corners(face))
      {
        for (unsigned int i = 0; i < n; ++i)
        {
          corners[i] = vertices[face[i]];
          tolerance = std::min(tolerance, contact_tolerance * norm(from_to(corners[i], vertices[face[(i + 1) % n]])));
        }
        lower = upper = corners[0];
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int d = 0; d < 3; ++d)
          {
            lower[d] = std::min(lower[d], corners[i][d] - tolerance);
            upper[d] = std::max(upper[d], corners[i][d] + tolerance);
          }
      }

      bool touches(const Coordinates &p) const
      {
        for (unsigned int d = 0; d < 3; ++d)
          if (p[d] < lower[d] || p[d] > upper[d])
            return false;
        for (unsigned int i = 0; i < n; ++i)
          if (is_on_segment(p, corners[i], corners[(i + 1) % n], tolerance) ||
              (n > 2 && is_on_triangle(p, {corners[i], corners[(i + 1) % n], corners[(i + 2) % n]}, tolerance)))
            return true;
        return false;
      }

      Coordinates lower{};
      Coordinates upper{};

    private:
      unsigned int n;
      std::array<Coordinates, 4> corners{};
      double tolerance = std::numeric_limits<double>::max();
    };

    /// A point on the boundary: a vertex, or the centre of a face.
    struct Landmark
    {
      Coordinates position;
      unsigned int vertex;
      const FaceVertices *face;

      bool belongs_to(const FaceVertices &other) const
      {
        return face != nullptr ? face == &other : std::find(other.begin(), other.end(), vertex) != other.end();
      }
    };

    /// A k-d tree. Each range of `points` is split at its middle entry, along the axis of its largest extent.
    class LandmarkTree
    {
    public:
      explicit LandmarkTree(std::vector<Landmark> landmarks)
        : points(std::move(landmarks))
        , axes(points.size())
      {
        split(0, points.size());
      }

      /// A point on the face that is not its own; null if there is none.
      const Landmark *find_on(const FaceVertices &face, const FaceShape &shape) const
      {
        return search(face, shape, 0, points.size());
      }

    private:
      void split(const std::size_t begin, const std::size_t end)
      {
        if (begin == end)
          return;
        const auto along = [](const std::size_t axis)
        { return [axis](const Landmark &a, const Landmark &b) { return a.position[axis] < b.position[axis]; }; };

        Coordinates extent{};
        for (unsigned int d = 0; d < 3; ++d)
        {
          const auto [least, most] = std::minmax_element(points.begin() + begin, points.begin() + end, along(d));
          extent[d] = most->position[d] - least->position[d];
        }
        const std::size_t middle = (begin + end) / 2;
        axes[middle] = std::max_element(extent.begin(), extent.end()) - extent.begin();
        std::nth_element(points.begin() + begin, points.begin() + middle, points.begin() + end, along(axes[middle]));
        split(begin, middle);
        split(middle + 1, end);
      }

      const Landmark *search(const FaceVertices &face, const FaceShape &shape, const std::size_t begin,
                             const std::size_t end) const
      {
        if (begin == end)
          return nullptr;
        const std::size_t middle = (begin + end) / 2;
        const Landmark &point = points[middle];
        if (!point.belongs_to(face) && shape.touches(point.position))
          return &point;

        const unsigned int axis = axes[middle];
        if (shape.lower[axis] <= point.position[axis])
          if (const Landmark *found = search(face, shape, begin, middle))
            return found;
        return shape.upper[axis] >= point.position[axis] ? search(face, shape, middle + 1, end) : nullptr;
      }

      std::vector<Landmark> points;
      std::vector<unsigned int> axes;
    };

    /// For each corner of a shape, the far ends of its edges, in right-handed order.
    using CornerEdges = std::array<std::array<unsigned int, 3>, max_vertices>;

    const CornerEdges &corner_edges(const Shape shape)
    {
      static constexpr std::array<CornerEdges, shapes.size()> table = {
        {{},
         {},
         {{{1, 2}, {2, 0}, {0, 1}}},
         {{{1, 2}, {3, 0}, {0, 3}, {2, 1}}},
         {{{1, 2, 3}, {2, 0, 3}, {0, 1, 3}, {2, 1, 0}}},
         {{{1, 2, 3}, {2, 0, 4}, {0, 1, 5}, {5, 4, 0}, {3, 5, 1}, {4, 3, 2}}},
         {{{1, 2, 4}, {3, 0, 5}, {0, 3, 6}, {2, 1, 7}, {6, 5, 0}, {4, 7, 1}, {7, 4, 2}, {5, 6, 3}}}}};
      return table[static_cast<std::size_t>(shape)];
    }
  } // namespace

  FaceVertices sorted(FaceVertices face)
  {
    std::sort(face.begin(), face.end());
    return face;
  }

  FaceVertices face_of(const Cell &cell, const unsigned int face)
  {
    const FaceOfShape &side = describe(cell.shape).faces[face];
    const ShapeDescription &shape = describe(side.shape);
    FaceVertices around = no_face;
    for (unsigned int i = 0; i < shape.n_vertices; ++i) // Gmsh's order goes around a face
      around[side.points_outward ? i : shape.n_vertices - 1 - i] = cell.vertices[side.vertices[shape.gmsh.order[i]]];
    return around;
  }

  bool runs_forward(const FaceVertices &face)
  {
    const unsigned int n = n_corners(face);
    if (n == 2)
      return face[0] < face[1];
    const std::size_t lowest = std::min_element(face.begin(), face.end()) - face.begin();
    return face[(lowest + 1) % n] < face[(lowest + n - 1) % n];
  }

  Orientation orientation(const Cell &cell, const std::vector<Coordinates> &vertices)
  {
    const ShapeDescription &shape = describe(cell.shape);
    unsigned int n_positive = 0;
    unsigned int n_negative = 0;
    for (unsigned int corner = 0; corner < shape.n_vertices; ++corner)
    {
      std::array<Coordinates, 3> edges = {{{}, {}, {0, 0, 1}}};
      for (unsigned int d = 0; d < shape.dim; ++d)
        edges[d] =
          from_to(vertices[cell.vertices[corner]], vertices[cell.vertices[corner_edges(cell.shape)[corner][d]]]);

      // The Jacobian over the lengths of the edges is 1 at a right angle, and NaN if an edge has no length.
      const double sine = dot(cross(edges[0], edges[1]), edges[2]) / (norm(edges[0]) * norm(edges[1]) * norm(edges[2]));
      n_positive += sine > 1e-10 ? 1 : 0;
      n_negative += sine < -1e-10 ? 1 : 0;
    }
    if (n_positive == shape.n_vertices)
      return Orientation::positive;
    return n_negative == shape.n_vertices ? Orientation::negative : Orientation::mixed;
  }

  void mirror(Cell &cell)
  {
    // The ends of each edge along the first reference axis change places.
    const ShapeDescription &shape = describe(cell.shape);
    for (unsigned int v = 1; v < shape.n_vertices; ++v)
      if (shape.corners[v][0] == 1)
        std::swap(cell.vertices[v - 1], cell.vertices[v]);
  }

  std::optional<Coordinates> find_unjoined_point(const std::vector<FaceVertices> &faces,
                                                 const std::vector<Coordinates> &vertices)
  {
    std::vector<Landmark> landmarks;
    std::vector<bool> is_listed(vertices.size());
    for (const FaceVertices &face : faces)
    {
      const unsigned int n = n_corners(face);
      Coordinates centre{};
      for (unsigned int i = 0; i < n; ++i)
      {
        if (!is_listed[face[i]])
          landmarks.push_back({vertices[face[i]], face[i], nullptr});
        is_listed[face[i]] = true;
        for (unsigned int d = 0; d < 3; ++d)
          centre[d] += vertices[face[i]][d] / n;
      }
      if (n == 3)
        landmarks.push_back({centre, no_vertex, &face});
    }

    const LandmarkTree tree(std::move(landmarks));
    for (const FaceVertices &face : faces)
      if (const Landmark *point = tree.find_on(face, FaceShape(face, vertices)))
        return point->position;
    return std::nullopt;
  }
} // namespace ventcel::mesh
