#include <ventcel/data/search_trees.h>
#include <ventcel/data/value_bounds.h>

#include <algorithm>
#include <cmath>

namespace ventcel::data
{
  namespace
  {
    /// Two meshes cut a curved boundary differently. So a cell reaches this much of its half width beyond a face.
    constexpr double reach = 0.25;

    Place difference(const Place &a, const Place &b)
    {
      return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }

    double dot(const Place &a, const Place &b)
    {
      return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    Place cross(const Place &a, const Place &b)
    {
      return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    template <typename Vertex>
    Place mean_place(const unsigned int n, const Vertex &vertex)
    {
      Place sum{};
      for (unsigned int v = 0; v < n; ++v)
        for (unsigned int d = 0; d < 3; ++d)
          sum[d] += vertex(v)[d];
      return {sum[0] / n, sum[1] / n, sum[2] / n};
    }

    Place centre_of(const Cells &cells, const std::size_t cell)
    {
      return mean_place(describe(cells.shapes[cell]).n_vertices,
                        [&](const unsigned int v) { return cells.vertices[cells.corners[cell][v]]; });
    }

    /// -1 at the centre of a cell, 0 on its faces, and positive outside it.
    double beyond_faces(const Cells &cells, const std::size_t cell, const Place &place)
    {
      const mesh::ShapeDescription &shape = describe(cells.shapes[cell]);
      const Place centre = centre_of(cells, cell);
      double largest = -HUGE_VAL;
      for (unsigned int f = 0; f < shape.n_faces; ++f)
      {
        const auto vertex = [&](const unsigned int v)
        { return cells.vertices[cells.corners[cell][shape.faces[f].vertices[v]]]; };
        const unsigned int n = describe(shape.faces[f].shape).n_vertices;
        const Place normal = n == 2
                               ? cross(difference(vertex(1), vertex(0)), {0, 0, 1})
                               : cross(difference(vertex(n == 4 ? 3 : 1), vertex(0)), difference(vertex(2), vertex(1)));
        const Place middle = mean_place(n, vertex);
        if (const double half_width = dot(normal, difference(middle, centre)); half_width != 0)
          largest = std::max(largest, dot(normal, difference(place, middle)) / half_width);
      }
      return largest == -HUGE_VAL ? HUGE_VAL : largest;
    }

    std::vector<std::array<Place, 2>> boxes_around(const Cells &cells)
    {
      std::vector<std::array<Place, 2>> boxes(cells.shapes.size());
      for (std::size_t cell = 0; cell < boxes.size(); ++cell)
      {
        const Place centre = centre_of(cells, cell);
        boxes[cell] = {centre, centre};
        for (unsigned int v = 0; v < describe(cells.shapes[cell]).n_vertices; ++v)
          for (unsigned int d = 0; d < 3; ++d)
          {
            const double x = centre[d] + (1 + reach) * (cells.vertices[cells.corners[cell][v]][d] - centre[d]);
            boxes[cell][0][d] = std::min(boxes[cell][0][d], x);
            boxes[cell][1][d] = std::max(boxes[cell][1][d], x);
          }
      }
      return boxes;
    }

    /// Of the cells whose centres lie in a box.
    ValueRange values_within(const Cells &cells, const BoxTree &tree, std::array<Place, 2> box)
    {
      if (cells.dim == 2)
        box[0][2] = box[1][2] = 0;
      ValueRange range;
      for (const unsigned int cell : tree.meeting(box))
        if (const Place centre = centre_of(cells, cell);
            std::equal(box[0].begin(), box[0].end(), centre.begin(), std::less_equal<>()) &&
            std::equal(centre.begin(), centre.end(), box[1].begin(), std::less_equal<>()))
          range.include(cells.values[cell]);
      return range;
    }
  } // namespace

  Lookup cell_lookup(Cells given, const bool linear)
  {
    if (given.dim == 2)
      for (Place &vertex : given.vertices)
        vertex[2] = 0;
    Lookup between_centres;
    if (linear)
    {
      Points centres = {{}, given.values};
      for (std::size_t cell = 0; cell < given.shapes.size(); ++cell)
        centres.places.push_back(centre_of(given, cell));
      between_centres = point_lookup(std::move(centres), true, true);
    }

    const BoxTree tree(boxes_around(given));
    const auto cells = std::make_shared<const Cells>(std::move(given));
    const auto value_at = [cells, tree, between_centres](Place place)
    {
      place[2] = cells->dim == 2 ? 0 : place[2];
      double value = NAN, least = reach;
      for (const unsigned int cell : tree.holding(place))
        if (const double beyond = beyond_faces(*cells, cell, place); beyond < least)
        {
          least = beyond;
          value = cells->values[cell];
        }
      return between_centres.value && !std::isnan(value) ? between_centres(place) : value;
    };
    return {value_at, [cells, tree, all = range_of(cells->values)](const VariableRanges &box) {
              return follows_place(box) ? around(all, values_within(*cells, tree, corners_of(box))) : unfollowed(all);
            }};
  }
} // namespace ventcel::data
