#pragma once

#include <memory>
#include <optional>
#include <variant>

namespace ventcel
{
  /// The value that water carries through a face.
  enum class Advection
  {
    centered, ///< the face's multiplier, as in the paper
    upwind,   ///< the cell's value where water leaves the cell

    /// Only as much of the cell's value as the bounds need with lumping: none up to a cell Peclet number of 2.
    minimal_upwind
  };

  enum class ElementKind
  {
    automatic,      ///< `mimetic` if Discretization::advection or lumping has been set, and otherwise `polynomial`
    polynomial,     ///< stable on any flow and any shape, and reported within the bounds of the data
    raviart_thomas, ///< the paper's, on deal.II's spaces, for quadrilaterals and hexahedra
    mimetic,        ///< of lowest order, on any shape
    custom          ///< Discretization::custom_element
  };

  /// A setting that reads as its value, and knows whether it has been given one.
  template <typename Value>
  class Defaulted
  {
  public:
    Defaulted() = default;
    Defaulted(const Value chosen)
      : value(chosen)
    {
    }
    operator Value() const { return value.value_or(Value()); }
    bool is_set() const { return value.has_value(); }

  private:
    std::optional<Value> value;
  };

  template <int dim>
  class Element;

  /// The keys of the section `Discretization`.
  struct Discretization
  {
    static constexpr unsigned int highest_degree = 3;

    /// Variants of the mimetic element. With both upwinding and lumping, c keeps its bounds on box meshes.
    Defaulted<Advection> advection{};
    Defaulted<bool> lumping{}; ///< integrate the flux mass matrix by the trapezoidal rule

    ElementKind element = ElementKind::automatic;
    /// Of the faces' polynomials. If empty: 0, but 1 for the polynomial element, unless it has over 20,000 cells in
    /// three dimensions.
    std::optional<unsigned int> degree{};
    /// If set, the degree is raised until two runs agree this well, in the measures of TimeSettings::tolerance.
    std::optional<double> tolerance{};
    /// If set, it replaces `element` and `degree`. See `<ventcel/fem/element.h>`.
    std::variant<std::monostate, std::shared_ptr<const Element<2>>, std::shared_ptr<const Element<3>>> custom_element{};
  };

  /// Never `automatic`.
  inline ElementKind chosen_element(const Discretization &scheme)
  {
    if (scheme.custom_element.index() > 0)
      return ElementKind::custom;
    if (scheme.element != ElementKind::automatic)
      return scheme.element;
    return scheme.advection.is_set() || scheme.lumping.is_set() ? ElementKind::mimetic : ElementKind::polynomial;
  }

  /// What a boundary prescribes, with g its value.
  enum class BoundaryType : unsigned char
  {
    concentration, ///< c = g
    flux,          ///< total inward flux per area = g
    open           ///< water enters with c = g, and leaves with no diffusive flux
  };
} // namespace ventcel
