#include <ventcel/base/input_error.h>
#include <ventcel/fem/fine_rule.h>

#include <deal.II/base/utilities.h>

#include <queue>

namespace ventcel
{
  namespace
  {
    /// Over the cell's integral. Where detail fills the cell, the errors of the parts cancel, and more doubt may stay.
    constexpr double least_part_doubt = 2e-3;
    constexpr double doubt_amid_detail = 0.04;

    constexpr unsigned int most_cell_halvings = 400;

    /// A cell or a face, or a patch of a free one, as the image of a unit cube. A simplex is a cube with collapsed
    /// sides. The map is linear along each axis, so the images of a box's corners enclose that of the box.
    template <int dim>
    class CubeMap
    {
    public:
      using Point = dealii::Point<dim>;

      CubeMap(const CellGeometry<dim> &its_cell, const unsigned int its_face, const unsigned int patch_number)
        : cell(its_cell)
        , n_axes(its_face == invalid_index ? dim : dim - 1)
        , face(its_face)
        , factor_of_axis(cell.reference().factor_of_axis)
      {
        if (cell.is_free())
          patch = cell.polytope().patch(face, patch_number);
        if (patch || face == invalid_index)
          return;
        const mesh::ShapeDescription &shape = describe(cell.reference().shape);
        const mesh::FaceOfShape &listed = shape.faces[cell.whole_face(face).first];
        for (unsigned int v = 0; v < dim; ++v)
        {
          for (unsigned int d = 0; d < dim; ++d)
            corners[v][d] = shape.corners[listed.vertices[v]][d];
          corners[v] = cell.on_face(face, corners[v]);
          factor_of_axis[v] = listed.shape == mesh::Shape::triangle ? 0 : v;
        }
      }

      /// The reference point, and the volume or area there over the cube's.
      std::pair<Point, double> operator()(const Point &u) const
      {
        if (patch)
          return (*patch)(u);
        const Point p = reference(u);
        double jacobian =
          face == invalid_index ? std::abs(cell.determinant(cell.tangents(p))) : cell.normal(face, p).norm();
        for (unsigned int k = 0; k < n_axes; ++k)
          jacobian *= shrinkage(u, k);
        return {p, jacobian};
      }

      Point reference(const Point &u) const
      {
        if (patch)
          return (*patch)(u).first;
        Point s;
        for (unsigned int k = 0; k < n_axes; ++k)
          s[k] = u[k] * shrinkage(u, k);
        if (face == invalid_index)
          return s;
        Point p = corners[0];
        for (unsigned int k = 0; k + 1 < dim; ++k)
          p += s[k] * (corners[k + 1] - corners[0]);
        return p;
      }

      /// Just inside the cell, as a formula may jump on a face.
      Point place(const Point &p) const
      {
        if (face == invalid_index)
          return cell.map(p);
        return cell.map(p +
                        1e-10 * ((patch ? Point(cell.centre() - cell.first_vertex()) : cell.reference().centre) - p));
      }

      const CellGeometry<dim> &cell;
      const unsigned int n_axes;

    private:
      double shrinkage(const Point &u, const unsigned int axis) const
      {
        double product = 1;
        for (unsigned int k = axis + 1; k < n_axes; ++k)
          product *= factor_of_axis[k] == factor_of_axis[axis] ? 1 - u[k] : 1;
        return product;
      }

      unsigned int face;
      std::optional<Patch<dim>> patch;
      std::array<unsigned int, dim> factor_of_axis;
      std::array<Point, dim> corners; ///< of the face: the first, and the ends of the edges from there
    };

    /// A box in that cube.
    template <int dim>
    struct CubePart
    {
      dealii::Point<dim> corner;
      dealii::Point<dim> widths;
      Enclosure values{};
      double volume = 1;
      bool is_seen = false; ///< by Gauss points

      double doubt() const { return is_seen ? 0 : values.change() * volume; }
      double most_integral() const { return values.is_known() ? values.size() * volume : 0; }
      bool operator<(const CubePart &other) const
      {
        return std::pair(doubt(), volume) < std::pair(other.doubt(), other.volume);
      }
    };

    template <int dim>
    class PartFinder
    {
    public:
      /// Those of the whole cube.
      std::vector<CubePart<dim>> parts() const
      {
        CubePart<dim> whole;
        for (unsigned int k = 0; k < dim; ++k)
          whole.widths[k] = 1;
        if (whole = enclosed(whole); whole.is_seen)
          return {whole};

        std::priority_queue<CubePart<dim>> open;
        open.push(whole);
        double integral = whole.most_integral(), unseen_volume = 1;
        const auto allowed_doubt = [&]
        { return (least_part_doubt + doubt_amid_detail * unseen_volume * unseen_volume) * std::max(integral, 0.); };
        for (unsigned int n = 0; n < most_cell_halvings && open.top().doubt() > allowed_doubt(); ++n)
        {
          CubePart<dim> half = open.top();
          open.pop();
          integral -= half.most_integral();
          const unsigned int axis = axis_to_cut(half);
          half.widths[axis] /= 2;
          half.volume /= 2;
          for (unsigned int side = 0; side < 2; ++side, half.corner[axis] += half.widths[axis])
          {
            half = enclosed(half);
            integral += half.most_integral();
            unseen_volume -= half.is_seen ? half.volume : 0;
            open.push(half);
          }
        }

        std::vector<CubePart<dim>> list;
        for (; !open.empty(); open.pop())
          list.push_back(open.top());
        return list;
      }

      const CubeMap<dim> cube;
      const BoxBounds &bounds;
      double time;
      unsigned int n_points;
      std::function<double()> negligible_change;

    private:
      /// Without its rim, so that an edge of the data that follows the mesh lies outside.
      CubePart<dim> enclosed(CubePart<dim> part) const
      {
        constexpr double rim = 1e-6;
        dealii::Point<dim> lowest, highest;
        for (unsigned int corner = 0; corner < 1U << cube.n_axes; ++corner)
        {
          dealii::Point<dim> u;
          for (unsigned int k = 0; k < cube.n_axes; ++k)
            u[k] = part.corner[k] + part.widths[k] * ((corner >> k & 1) != 0 ? 1 - rim : rim);
          const dealii::Point<dim> x = cube.place(cube.reference(u));
          for (unsigned int d = 0; d < dim; ++d)
            std::tie(lowest[d], highest[d]) =
              corner == 0 ? std::pair(x[d], x[d]) : std::pair(std::min(lowest[d], x[d]), std::max(highest[d], x[d]));
        }
        VariableRanges box = {{{}, {}, {0, 0}, {time, time}}};
        for (unsigned int d = 0; d < dim; ++d)
          box[d] = followed_range(lowest[d], highest[d]);
        part.values = bounds(box);
        // For a swing of n, the mean of n Gauss points errs by 0.4% if n = 2, and ten times less with each further one.
        part.is_seen = part.values.swing <= n_points || part.values.change() < negligible_change();
        return part;
      }

      /// That across which a slice has the least doubt, so that an edge along an axis takes few cuts; else the longest.
      unsigned int axis_to_cut(const CubePart<dim> &part) const
      {
        unsigned int best = 0;
        std::pair least(HUGE_VAL, 0.);
        for (unsigned int k = 0; k < cube.n_axes; ++k)
        {
          CubePart<dim> slice = part;
          slice.corner[k] += 0.381966 * std::exchange(slice.widths[k], 0);
          if (const std::pair score(enclosed(slice).is_seen ? 0. : 1., -part.widths[k]); score < least)
            std::tie(least, best) = std::pair(score, k);
        }
        return best;
      }
    };

    /// From below, by branch and bound.
    double peak_in(const BoxBounds &bounds, const VariableRanges &whole, const unsigned int n_axes)
    {
      struct Branch
      {
        double most;
        unsigned int depth;
        VariableRanges box;

        bool operator<(const Branch &other) const
        {
          return std::pair(most, depth) < std::pair(other.most, other.depth);
        }
      };
      std::priority_queue<Branch> open;
      open.push({HUGE_VAL, 0, whole});
      double peak = 0;
      for (unsigned int n = 0; n < 100 && open.top().most > 10 * peak; ++n)
      {
        const Branch branch = open.top();
        open.pop();
        for (const bool is_upper : {false, true})
        {
          VariableRanges half = branch.box;
          Enclosure &side = half[branch.depth % n_axes];
          (is_upper ? side.low : side.high) = (side.low + side.high) / 2;
          const Enclosure values = bounds(half);
          peak = std::max({peak, values.low, -values.high});
          open.push({values.size(), branch.depth + 1, half});
        }
      }
      return peak;
    }

    template <int dim>
    void add_gauss_points(std::vector<FineSample<dim>> &samples, const CubeMap<dim> &cube, const CubePart<dim> &part,
                          const unsigned int n_points)
    {
      const auto &box = ReferenceElement<dim>::of(dim == 2 ? mesh::Shape::quadrilateral : mesh::Shape::hexahedron);
      const auto &rule = cube.n_axes == dim ? box.gauss(n_points) : box.faces[2 * dim - 2].rules[n_points - 1];
      for (const auto &[point, weight] : rule)
      {
        dealii::Point<dim> u = part.corner;
        for (unsigned int k = 0; k < cube.n_axes; ++k)
          u[k] += point[k] * part.widths[k];
        const auto [reference, jacobian] = cube(u);
        samples.push_back({reference, weight * jacobian * part.volume, 0});
      }
    }
  } // namespace

  template <int dim>
  bool may_have_fine_detail(const Field<dim> &field)
  {
    constexpr Enclosure anywhere = {-HUGE_VAL, HUGE_VAL, 1, Enclosure::rough};
    return field.bounds() && field.bounds()({anywhere, anywhere, anywhere, {}}).swing > 0;
  }

  template <int dim>
  double FineRule<dim>::negligible_change() const
  {
    std::call_once(has_peak,
                   [this]
                   {
                     VariableRanges box = {{{}, {}, {0, 0}, {time, time}}};
                     for (unsigned int d = 0; d < dim; ++d)
                       box[d] = {mesh.lower_corner[d], mesh.upper_corner[d]};
                     peak = peak_in(field.bounds(), box, dim);
                   });
    return 1e-7 * peak;
  }

  template <int dim>
  std::vector<FineSample<dim>> FineRule<dim>::samples(const CellFace place, const unsigned int n_points) const
  try
  {
    const CellGeometry<dim> cell = mesh.geometry(place.cell);
    const unsigned int n_patches = cell.is_free() ? cell.polytope().n_patches(place.face) : 1;
    std::vector<std::pair<unsigned int, CubePart<dim>>> parts;
    for (unsigned int patch = 0; patch < n_patches; ++patch)
      for (const CubePart<dim> &part :
           PartFinder<dim>{
             {cell, place.face, patch}, field.bounds(), time, n_points, [this] { return negligible_change(); }}
             .parts())
        parts.emplace_back(patch, part);
    if (parts.size() == n_patches)
      return {};

    std::vector<FineSample<dim>> samples;
    samples.reserve(parts.size() * dealii::Utilities::pow(n_points, dim));
    for (const auto &[patch, part] : parts)
      add_gauss_points(samples, {cell, place.face, patch}, part, part.is_seen ? n_points : 2);

    const CubeMap<dim> cube(cell, place.face, 0);
    typename Field<dim>::Points points;
    points.reserve(samples.size());
    double measure = 0;
    for (const FineSample<dim> &sample : samples)
    {
      points.push_back(cube.place(sample.reference));
      measure += sample.share;
    }
    std::vector<double> values;
    field.evaluate(points, time, values);
    for (std::size_t i = 0; i < samples.size(); ++i)
      if (samples[i] = {samples[i].reference, samples[i].share / measure, values[i]}; !std::isfinite(values[i]))
        return {};
    return samples;
  }
  catch (const InputError &)
  {
    return {}; // a raster need not reach into every corner of a cell
  }

  template bool may_have_fine_detail(const Field<2> &);
  template bool may_have_fine_detail(const Field<3> &);
  template class FineRule<2>;
  template class FineRule<3>;
} // namespace ventcel
