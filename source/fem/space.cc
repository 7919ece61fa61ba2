#include <ventcel/base/input_error.h>
#include <ventcel/fem/polynomial_element.h>
#include <ventcel/fem/raviart_thomas_element.h>
#include <ventcel/fem/space.h>

namespace ventcel
{
  namespace
  {
    std::optional<ElementDegrees> custom_degrees(const Discretization &scheme)
    {
      const auto degrees = [](const auto &element) -> std::optional<ElementDegrees>
      {
        if constexpr (!std::is_same_v<decltype(element), const std::monostate &>)
          if (element)
            return element->degrees;
        return {};
      };
      return std::visit(degrees, scheme.custom_element);
    }

    template <int dim>
    std::shared_ptr<const Element<dim>> make_element(const Discretization &scheme)
    {
      if (scheme.element == ElementKind::polynomial)
        return std::make_shared<const PolynomialElement<dim>>(*scheme.degree);
      if (scheme.element == ElementKind::raviart_thomas)
        return raviart_thomas_element<dim>(*scheme.degree);
      if (scheme.element == ElementKind::custom)
        return std::get<std::shared_ptr<const Element<dim>>>(scheme.custom_element);
      return nullptr;
    }
  } // namespace

  Discretization resolved(Discretization scheme, const unsigned int dim, const double n_cells)
  {
    scheme.element = chosen_element(scheme);
    if (const std::optional<ElementDegrees> custom = custom_degrees(scheme))
      scheme.degree = custom->face;

    // Degree 1 has nine times the factors of degree 0 in three dimensions.
    const bool affords_degree_1 = scheme.element == ElementKind::polynomial && (dim < 3 || n_cells <= 20000);
    scheme.degree = scheme.degree.value_or(affords_degree_1 && !scheme.tolerance ? 1 : 0);
    return scheme;
  }

  ElementDegrees degrees_of(const Discretization &scheme)
  {
    const unsigned int k = scheme.degree.value_or(0);
    const bool is_polynomial = scheme.element == ElementKind::polynomial;
    return custom_degrees(scheme).value_or(ElementDegrees{is_polynomial ? k + 1 : k, k, !is_polynomial});
  }

  UnknownCounts mode_counts(const Discretization &scheme, const unsigned int dim, const bool has_warped_faces)
  {
    const ElementDegrees degrees = degrees_of(scheme);
    const bool has_warp_mode = has_warped_faces && degrees.face == 1;
    return {n_polynomials(dim, degrees.cell, degrees.is_mapped), n_polynomials(dim - 1, degrees.face) + has_warp_mode};
  }

  template <int dim>
  Space<dim>::Space(const Mesh<dim> &cells, const Discretization &its_scheme)
    : mesh(cells)
    , scheme(its_scheme)
    , element(make_element<dim>(scheme))
    , degrees(degrees_of(scheme))
    , modes(mode_counts(scheme, dim, mesh.has_warped_faces))
    , n_points(std::max(degrees.cell + 1, degrees.face + 2))
  {
  }

  template <int dim>
  void check_element(const Mesh<dim> &mesh, const Discretization &scheme)
  {
    const auto refuse = [](const std::string &cause) { throw InputError("Discretization/Element", cause); };
    const ElementDegrees degrees = degrees_of(scheme);
    if (scheme.element == ElementKind::custom)
    {
      const auto *element = std::get_if<std::shared_ptr<const Element<dim>>>(&scheme.custom_element);
      if (element == nullptr || *element == nullptr)
        refuse("custom_element must hold an Element<" + std::to_string(dim) + ">");
      if (degrees.face > scheme.highest_degree || degrees.cell > scheme.highest_degree + 1 ||
          mode_counts(scheme, dim).cell > Modes<dim>::max_size)
        refuse("an element may have degree 3 on faces and 4 in cells, with up to 64 modes");
    }

    const bool is_raviart_thomas = scheme.element == ElementKind::raviart_thomas;
    if (is_raviart_thomas || scheme.element == ElementKind::custom)
    {
      const std::string name = is_raviart_thomas ? "raviart-thomas" : "a custom element";
      if (mesh.free_cells)
        refuse(name +
               " needs a deal.II triangulation, which cannot hold this grid's polygons. Use polynomial, or mimetic.");
      if (mesh.n_fracture_cells > 0)
        refuse(name + " cannot have a material with an Aperture. Use polynomial, or mimetic.");
    }
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      if ((is_raviart_thomas && mesh.n_faces(cell) != 2 * dim) ||
          (degrees.is_mapped && degrees.cell > 0 && !mesh.is_hypercube(cell)))
        refuse("this one needs quadrilaterals or hexahedra without hanging nodes, unlike the cell at " +
               point_text(mesh.geometry(cell).centre()) + ". Use polynomial, or mimetic.");
  }

  template struct Space<2>;
  template struct Space<3>;
  template void check_element(const Mesh<2> &, const Discretization &);
  template void check_element(const Mesh<3> &, const Discretization &);
} // namespace ventcel
