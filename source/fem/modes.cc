#include <ventcel/base/add_scaled.h>
#include <ventcel/fem/modes.h>

#include <algorithm>
#include <numeric>

namespace ventcel
{
  namespace
  {
    template <int dim>
    boost::container::small_vector<dealii::Point<dim>, 9> patch_extremities(const Polytope<dim> &cell,
                                                                            const unsigned int face)
    {
      boost::container::small_vector<dealii::Point<dim>, 9> points;
      for (unsigned int number = 0; number < cell.n_patches(face); ++number)
      {
        const Patch<dim> patch = cell.patch(face, number);
        const unsigned int n_corners = 1U << patch.n_axes;
        for (unsigned int corner = 0; corner <= n_corners; ++corner)
        {
          dealii::Point<dim> u;
          for (unsigned int k = 0; k < dim; ++k)
            u[k] = corner == n_corners ? 0.5 : (corner >> k & 1) != 0 ? 1 - 1e-7 : 1e-7;
          points.push_back(patch(u).first);
        }
      }
      return points;
    }
  } // namespace

  template <int dim>
  Modes<dim> Modes<dim>::of_cell(const CellGeometry<dim> &cell, const ElementDegrees &degrees,
                                 const unsigned int n_points, const dealii::Tensor<2, dim> &axes, const bool with_warp)
  {
    Modes modes(cell);
    cell.for_each_node(n_points,
                       [&](const Point &point, const double weight) {
                         modes.nodes.push_back({point, weight, {}});
                       });
    modes.is_mapped = degrees.is_mapped;
    modes.axes = axes;
    if (cell.is_junction())
    {
      modes.n_variables = dim - 2;
      modes.axes[0] = cell.ridge(0);
    }
    else if (cell.is_thin())
    {
      const Vector across = cell.tangents({})[dim - 1];
      const Tangents<dim - 1, dim> along = unit_tangents(across / across.norm());
      for (modes.n_variables = 0; modes.n_variables < along.size(); ++modes.n_variables)
        modes.axes[modes.n_variables] = along[modes.n_variables];
    }
    modes.fit(cell.is_junction() ? degrees.face : degrees.cell, with_warp);
    modes.n_all_modes = cell.is_thin() ? n_polynomials(dim, degrees.cell) : modes.n_modes;
    for (const Node &node : modes.nodes)
      modes.cell_centroid += node.weight / modes.measure * cell.displacement(node.reference);
    return modes;
  }

  template <int dim>
  Modes<dim> Modes<dim>::of_face(const CellGeometry<dim> &cell, const unsigned int face, const unsigned int degree,
                                 const unsigned int n_points, const bool with_warp,
                                 const std::optional<Tangents<dim - 1, dim>> &tangents)
  {
    Modes modes(cell);
    cell.for_each_node_on(face, n_points,
                          [&](const Point &point, const Vector &normal)
                          {
                            const double length = normal.norm();
                            modes.nodes.push_back({point, length, normal / length});
                          });
    modes.face = face;
    modes.n_all_modes = n_polynomials(dim - 1, degree) + (with_warp ? 1 : 0);
    if (cell.is_rim(face))
    {
      modes.n_variables = dim - 2;
      modes.axes[0] = cell.ridge(face);
      modes.fit(degree, false);
      return modes;
    }

    modes.n_variables = dim - 1;
    if (dim > 1 && degree > 0)
    {
      const Vector normal = cell.normal(face);
      const Tangents<dim - 1, dim> along = tangents ? *tangents : unit_tangents(normal / normal.norm());
      for (unsigned int k = 0; k < along.size(); ++k)
        modes.axes[k] = along[k];
    }
    if constexpr (dim == 3)
      if (with_warp && cell.is_warped(face))
        modes.axes[modes.n_variables++] = cross_product_3d(modes.axes[0], modes.axes[1]);
    modes.fit(degree, with_warp && modes.n_variables == 2);
    return modes;
  }

  template <int dim>
  void Modes<dim>::fit(const unsigned int degree, const bool with_product)
  {
    for (const Node &node : nodes)
      measure += node.weight;
    n_modes = n_polynomials(n_variables, degree, is_mapped);
    if (n_modes == 1)
      return;

    fit_variables();
    list_monomials(degree);
    if (with_product)
      monomials[n_modes++] = {1, 1};
    else if (degree == 1 && !is_mapped)
      return;

    const unsigned int n = n_modes;
    factor.resize(n * n);
    std::array<double, max_size> at_node;
    for (const Node &node : nodes)
    {
      monomials_at(node.reference, at_node.data());
      const double share = node.weight / measure;
      for (unsigned int i = 0; i < n; ++i)
        add_scaled(&factor[i * n], share * at_node[i], at_node.data(), i + 1);
    }

    // The diagonal holds its inverse.
    factor[0] = 1;
    for (unsigned int i = 1; i < n; ++i)
      for (unsigned int j = 0; j <= i; ++j)
      {
        const double rest =
          factor[i * n + j] - std::inner_product(&factor[i * n], &factor[i * n + j], &factor[j * n], 0.);
        factor[i * n + j] = j < i ? rest * factor[j * n + j] : 1 / std::sqrt(rest);
      }
  }

  template <int dim>
  void Modes<dim>::fit_variables()
  {
    boost::container::small_vector<Vector, 27> offsets;
    for (const Node &node : nodes)
      origin += node.weight / measure * offsets.emplace_back(position(node.reference));
    for (Vector &offset : offsets)
      offset -= origin;

    const auto mean_product = [&](const unsigned int a, const unsigned int b)
    {
      double sum = 0;
      for (unsigned int q = 0; q < nodes.size(); ++q)
        sum += nodes[q].weight * (axes[a] * offsets[q]) * (axes[b] * offsets[q]);
      return sum / measure;
    };
    for (unsigned int a = 0; a < n_variables; ++a)
    {
      for (unsigned int b = 0; b < a && !is_mapped; ++b)
        axes[a] -= mean_product(a, b) * axes[b];
      axes[a] /= std::sqrt(mean_product(a, a));
    }
  }

  template <int dim>
  void Modes<dim>::list_monomials(const unsigned int degree)
  {
    // Each is extended by its last variable and the later ones, so that none comes twice.
    std::array<unsigned char, max_size> powers{};
    for (unsigned int i = 0, n = 1; n < n_modes; ++i)
      for (unsigned int k = monomials[i].variable; k < n_variables; ++k)
        if (const unsigned int power = is_mapped && k != monomials[i].variable ? 1 : powers[i] + 1; power <= degree)
        {
          monomials[n] = {static_cast<unsigned char>(i), static_cast<unsigned char>(k)};
          powers[n++] = power;
        }
  }

  template <int dim>
  void Modes<dim>::monomials_at(const Point &reference, double *result) const
  {
    result[0] = 1;
    if (n_modes == 1)
      return;
    const Vector x = variables(reference);
    for (unsigned int i = 1; i < n_modes; ++i)
      result[i] = result[monomials[i].earlier] * x[monomials[i].variable];
  }

  template <int dim>
  template <typename Value>
  void Modes<dim>::orthonormalize(Value *list) const
  {
    for (unsigned int i = 1; i < n_modes && !factor.empty(); ++i)
    {
      Value rest = list[i];
      for (unsigned int j = 0; j < i; ++j)
        rest -= factor[i * n_modes + j] * list[j];
      list[i] = rest * factor[i * n_modes + i];
    }
  }

  template <int dim>
  void Modes<dim>::values(const Point &reference, double *result) const
  {
    monomials_at(reference, result);
    orthonormalize(result);
    std::fill(result + n_modes, result + n_all_modes, 0.);
  }

  template <int dim>
  void Modes<dim>::gradients(const Point &reference, Vector *result) const
  {
    dealii::Tensor<2, dim> slopes = axes;
    if (is_mapped)
    {
      const Tangents<dim, dim> t = cell.tangents(reference);
      for (unsigned int k = 0; k < dim; ++k)
        slopes[k] = axes[k][k] * cell.cofactor(t, k) / cell.determinant(t);
    }

    std::array<double, max_size> at_point;
    monomials_at(reference, at_point.data());
    const Vector x = variables(reference);
    result[0] = Vector();
    for (unsigned int i = 1; i < n_modes; ++i)
    {
      const auto [earlier, variable] = monomials[i];
      result[i] = result[earlier] * x[variable] + at_point[earlier] * slopes[variable];
    }
    orthonormalize(result);
    std::fill(result + n_modes, result + n_all_modes, Vector());
  }

  template <int dim>
  double Modes<dim>::evaluate(const Point &reference, const double *coefficients) const
  {
    std::array<double, max_size> at_point;
    values(reference, at_point.data());
    return std::inner_product(coefficients, coefficients + n_modes, at_point.begin(), 0.);
  }

  template <int dim>
  void Modes<dim>::weighted_sums(const std::vector<std::pair<Point, double>> &points, double *result) const
  {
    std::array<double, max_size> at_point;
    std::fill_n(result, n_all_modes, 0.);
    for (const auto &[reference, weight] : points)
    {
      monomials_at(reference, at_point.data());
      add_scaled(result, weight, at_point.data(), n_modes);
    }
    orthonormalize(result);
  }

  template <int dim>
  auto Modes<dim>::extremities() const -> boost::container::small_vector<Point, 9>
  {
    if (cell.is_free())
      return patch_extremities(cell.polytope(), face);

    const mesh::ShapeDescription &shape = describe(cell.reference().shape);
    const mesh::FaceOfShape *listed = face == invalid_index ? nullptr : &shape.faces[cell.whole_face(face).first];
    const auto placed = [&](const Point &point) { return listed ? cell.on_face(face, point) : point; };

    const Point middle = listed ? cell.reference_face(face).centre : cell.reference().centre;
    boost::container::small_vector<Point, 9> points = {placed(middle)};
    for (unsigned int v = 0; v < (listed ? describe(listed->shape) : shape).n_vertices; ++v)
    {
      Point corner;
      for (unsigned int d = 0; d < dim; ++d)
        corner[d] = shape.corners[listed ? listed->vertices[v] : v][d];
      points.push_back(placed(corner + 1e-9 * (middle - corner)));
    }
    return points;
  }

  template class Modes<1>;
  template class Modes<2>;
  template class Modes<3>;
} // namespace ventcel
