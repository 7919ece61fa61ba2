#include <ventcel/base/assert.h>
#include <ventcel/fem/reference_element.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_raviart_thomas.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    using mesh::Shape;

    template <int dim>
    dealii::Point<dim> corner_of(const Shape shape, const unsigned int vertex)
    {
      dealii::Point<dim> point;
      for (unsigned int k = 0; k < dim; ++k)
        point[k] = describe(shape).corners[vertex][k];
      return point;
    }

    /// The rules on simplices are symmetric, so that two cells see the same points on the face that they share.
    template <int dim>
    dealii::Quadrature<dim> gauss_quadrature(const Shape shape, const unsigned int n)
    {
      if constexpr (dim == 3)
        if (shape == Shape::prism)
          return {gauss_quadrature<2>(Shape::triangle, n), dealii::QGauss<1>(n)};
      if constexpr (dim > 1)
        if (describe(shape).n_vertices == dim + 1)
          return dealii::QWitherdenVincentSimplex<dim>(dim == 3 ? std::min(n, 5U) : n);
      return dealii::QGauss<dim>(n);
    }

    template <int dim>
    typename ReferenceElement<dim>::Rule as_rule(const dealii::Quadrature<dim> &quadrature)
    {
      typename ReferenceElement<dim>::Rule rule;
      for (unsigned int q = 0; q < quadrature.size(); ++q)
        rule.push_back({quadrature.point(q), quadrature.weight(q)});
      return rule;
    }

    /// Two axes belong to one simplex if no vertex lies along both.
    template <int dim>
    void find_factors(ReferenceElement<dim> &element)
    {
      element.vertex_at.fill(element.no_vertex);
      for (unsigned int v = 0; v < describe(element.shape).n_vertices; ++v)
      {
        const auto &corner = describe(element.shape).corners[v];
        element.vertex_at[corner[0] + 2 * corner[1] + 4 * corner[2]] = v;
      }
      for (unsigned int k = 1; k < dim; ++k)
        element.factor_of_axis[k] =
          element.factor_of_axis[k - 1] + (element.vertex_at[3U << (k - 1)] != element.no_vertex);
      element.n_factors = element.factor_of_axis.back() + 1;
    }

    template <int dim>
    void place_face(const Shape shape, const mesh::FaceOfShape &listed, typename ReferenceElement<dim>::Face &face)
    {
      const dealii::Point<dim> origin = corner_of<dim>(shape, listed.vertices[0]);
      const auto edge = [&](const unsigned int k) { return corner_of<dim>(shape, listed.vertices[k + 1]) - origin; };
      const double area = listed.shape == Shape::triangle ? 0.5 : 1;

      if constexpr (dim == 1)
        face.normal[0] = 1;
      else if constexpr (dim == 2)
        face.normal = dealii::cross_product_2d(edge(0));
      else
        face.normal = dealii::cross_product_3d(edge(0), edge(1));
      face.normal *= listed.points_outward ? area : -area;

      for (unsigned int n = 1; n <= face.rules.size(); ++n)
        if constexpr (dim == 1)
          face.rules[n - 1] = {{origin, 1}};
        else
          for (const auto &[on_face, weight] : as_rule(gauss_quadrature<dim - 1>(listed.shape, n)))
          {
            dealii::Point<dim> point = origin;
            for (unsigned int k = 0; k < dim - 1; ++k)
              point += on_face[k] * edge(k);
            face.rules[n - 1].push_back({point, weight / area});
          }
      face.centre = face.rules[0].front().point;
    }

    /// (x - a vertex off the face) along the axes of the face's factor, scaled to unit flux.
    template <int dim>
    void set_own_functions(ReferenceElement<dim> &element)
    {
      for (unsigned int f = 0; f < element.n_faces; ++f)
      {
        auto &face = element.faces[f];
        dealii::Point<dim> apex;
        double flux = 0;
        for (unsigned int v = 0; flux < 0.25; ++v)
        {
          apex = corner_of<dim>(element.shape, v);
          flux = (face.centre - apex) * face.normal;
        }
        for (unsigned int k = 0; k < dim; ++k)
          if (element.factor_of_axis[k] == face.factor)
          {
            face.slope[k] = 1 / flux;
            face.offset[k] = -apex[k] / flux;
          }
      }
    }

    /// Its functions point along the axes, and ours outward.
    template <int dim>
    void set_functions_of_deal_ii(ReferenceElement<dim> &element)
    {
      const dealii::FE_RaviartThomas<dim> functions(0);
      for (unsigned int f = 0; f < element.n_faces; ++f)
      {
        auto &face = element.faces[f];
        const unsigned int axis = face.factor;
        const auto value = [&](const dealii::Point<dim> &p) { return functions.shape_value_component(f, p, axis); };
        const double flux = value(face.centre) * face.normal[axis];
        face.offset[axis] = value({}) / flux;
        face.slope[axis] = value(dealii::Point<dim>::unit_vector(axis)) / flux - face.offset[axis];
      }
    }

    template <int dim>
    void set_second_moments(ReferenceElement<dim> &element)
    {
      for (unsigned int factor = 0; factor < element.n_factors; ++factor)
      {
        std::array<double, 2 * dim> fluxes{};
        for (unsigned int f = 0; f < element.n_faces; ++f)
          fluxes[f] = element.faces[f].factor == factor;
        for (const bool lumping : {false, true})
          for (const auto &[point, weight] : element.mass_rule(lumping))
          {
            const dealii::Tensor<1, dim> w = element.field(fluxes.data(), point);
            element.second_moments[lumping][factor] += weight * outer_product(w, w);
          }
      }
    }

    template <int dim>
    ReferenceElement<dim> tabulate(const Shape shape)
    {
      ReferenceElement<dim> element;
      element.shape = shape;
      element.n_faces = describe(shape).n_faces;
      find_factors(element);

      for (unsigned int n = 1; n <= element.gauss_rules.size(); ++n)
        element.gauss_rules[n - 1] = as_rule(gauss_quadrature<dim>(shape, n));
      element.vertex_rule = as_rule<dim>(dealii::QTrapezoid<dim>());
      element.centre = element.gauss(1).front().point;
      element.volume = element.gauss(1).front().weight;

      for (unsigned int f = 0; f < element.n_faces; ++f)
      {
        auto &face = element.faces[f];
        place_face<dim>(shape, describe(shape).faces[f], face);
        for (unsigned int k = 0; k < dim; ++k)
          if (face.normal[k] != 0)
            face.factor = element.factor_of_axis[k];
      }

      if (dim == 1 || element.n_factors < dim)
        set_own_functions(element);
      else if constexpr (dim > 1)
        set_functions_of_deal_ii(element);
      set_second_moments(element);
      return element;
    }
  } // namespace

  template <int dim>
  const ReferenceElement<dim> &ReferenceElement<dim>::of(const Shape shape)
  {
    VENTCEL_ASSERT(describe(shape).dim == dim, "a shape has the dimension of its element");
    static const auto elements = []
    {
      std::array<ReferenceElement, mesh::shapes.size()> table;
      for (std::size_t s = 0; s < table.size(); ++s)
        if (mesh::shapes[s].dim == dim)
          table[s] = tabulate<dim>(Shape(s));
      return table;
    }();
    return elements[std::size_t(shape)];
  }

  template struct ReferenceElement<1>;
  template struct ReferenceElement<2>;
  template struct ReferenceElement<3>;
} // namespace ventcel
