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
      return face[2] == no_vertex ? 2 : 4;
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
              (n == 4 && is_on_triangle(p, {corners[i], corners[(i + 1) % n], corners[(i + 2) % n]}, tolerance)))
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

    /// A k-d tree. Each range of `order` is split at its middle entry, along the axis of its largest extent.
    class VertexTree
    {
    public:
      VertexTree(std::vector<unsigned int> members, const std::vector<Coordinates> &all_vertices)
        : vertices(all_vertices)
        , order(std::move(members))
        , axes(order.size())
      {
        split(0, order.size());
      }

      /// A vertex on the face that is none of its corners.
      std::optional<unsigned int> find_on(const FaceVertices &face) const
      {
        return search(face, FaceShape(face, vertices), 0, order.size());
      }

    private:
      void split(const std::size_t begin, const std::size_t end)
      {
        if (begin == end)
          return;
        const auto along = [this](const std::size_t axis) {
          return [this, axis](const unsigned int a, const unsigned int b)
          { return vertices[a][axis] < vertices[b][axis]; };
        };

        Coordinates extent{};
        for (unsigned int d = 0; d < 3; ++d)
        {
          const auto [least, most] = std::minmax_element(order.begin() + begin, order.begin() + end, along(d));
          extent[d] = vertices[*most][d] - vertices[*least][d];
        }
        const std::size_t middle = (begin + end) / 2;
        axes[middle] = std::max_element(extent.begin(), extent.end()) - extent.begin();
        std::nth_element(order.begin() + begin, order.begin() + middle, order.begin() + end, along(axes[middle]));
        split(begin, middle);
        split(middle + 1, end);
      }

      std::optional<unsigned int> search(const FaceVertices &face, const FaceShape &shape, const std::size_t begin,
                                         const std::size_t end) const
      {
        if (begin == end)
          return std::nullopt;
        const std::size_t middle = (begin + end) / 2;
        const unsigned int vertex = order[middle];
        if (std::find(face.begin(), face.end(), vertex) == face.end() && shape.touches(vertices[vertex]))
          return vertex;

        const unsigned int axis = axes[middle];
        if (shape.lower[axis] <= vertices[vertex][axis])
          if (const std::optional<unsigned int> found = search(face, shape, begin, middle))
            return found;
        return shape.upper[axis] >= vertices[vertex][axis] ? search(face, shape, middle + 1, end) : std::nullopt;
      }

      const std::vector<Coordinates> &vertices;
      std::vector<unsigned int> order;
      std::vector<unsigned int> axes;
    };
  } // namespace

  FaceVertices sorted(FaceVertices face)
  {
    std::sort(face.begin(), face.end());
    return face;
  }

  FaceVertices face_of(const CellVertices &cell, const unsigned int face, const unsigned int dim)
  {
    constexpr std::array<std::array<unsigned int, 2>, 4> edges = {{{2, 0}, {1, 3}, {0, 1}, {3, 2}}};
    constexpr std::array<FaceVertices, 6> sides = {
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
    if (dim == 2)
      return {cell[edges[face][0]], cell[edges[face][1]], no_vertex, no_vertex};
    return {cell[sides[face][0]], cell[sides[face][1]], cell[sides[face][2]], cell[sides[face][3]]};
  }

  bool runs_forward(const FaceVertices &face)
  {
    if (n_corners(face) == 2)
      return face[0] < face[1];
    const std::size_t lowest = std::min_element(face.begin(), face.end()) - face.begin();
    return face[(lowest + 1) % 4] < face[(lowest + 3) % 4];
  }

  Orientation orientation(const CellVertices &cell, const std::vector<Coordinates> &vertices, const unsigned int dim)
  {
    unsigned int n_positive = 0;
    unsigned int n_negative = 0;
    for (unsigned int corner = 0; corner < 1U << dim; ++corner)
    {
      std::array<Coordinates, 3> edges = {{{}, {}, {0, 0, 1}}};
      for (unsigned int d = 0; d < dim; ++d)
        edges[d] = from_to(vertices[cell[corner & ~(1U << d)]], vertices[cell[corner | 1U << d]]);

      // The Jacobian over the lengths of the edges is 1 at a right angle, and NaN if an edge has no length.
      const double sine = dot(cross(edges[0], edges[1]), edges[2]) / (norm(edges[0]) * norm(edges[1]) * norm(edges[2]));
      n_positive += sine > 1e-10 ? 1 : 0;
      n_negative += sine < -1e-10 ? 1 : 0;
    }
    if (n_positive == 1U << dim)
      return Orientation::positive;
    return n_negative == 1U << dim ? Orientation::negative : Orientation::mixed;
  }

  std::optional<unsigned int> find_unjoined_vertex(const std::vector<FaceVertices> &faces,
                                                   const std::vector<Coordinates> &vertices)
  {
    std::vector<unsigned int> members;
    for (const FaceVertices &face : faces)
      members.insert(members.end(), face.begin(), face.begin() + n_corners(face));
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());

    const VertexTree tree(std::move(members), vertices);
    for (const FaceVertices &face : faces)
      if (const std::optional<unsigned int> vertex = tree.find_on(face))
        return vertex;
    return std::nullopt;
  }
} // namespace ventcel::mesh
