#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    const Choices<ElementKind> elements = {{"polynomial", ElementKind::polynomial},
                                           {"raviart-thomas", ElementKind::raviart_thomas},
                                           {"mimetic", ElementKind::mimetic}};

    Advection advection(const Value &value)
    {
      return value.choice<Advection>({{"centered", Advection::centered},
                                      {"upwind", Advection::upwind},
                                      {"minimal upwind", Advection::minimal_upwind}});
    }
  } // namespace

  std::string element_name(const ElementKind kind)
  {
    const auto named =
      std::find_if(elements.begin(), elements.end(), [&](const auto &one) { return one.second == kind; });
    return named == elements.end() ? "custom" : std::string(named->first);
  }

  void discretization_keys(const Keys &keys, Discretization &settings)
  {
    Keys section = keys.section("Discretization", "The hybrid finite elements.");
    section
      .add_choice(
        "Element", settings.element, elements,
        "`polynomial` is stable on any flow and any shape, and is reported within the bounds of the data. "
        "`raviart-thomas` is the paper's, for quadrilaterals and hexahedra. `mimetic` is of lowest order, on any "
        "shape; it is the default where `Advection` or `Lumping` is set.")
      .formerly("mimetic")
      .default_with("Discretization/Advection", "mimetic")
      .default_with("Discretization/Lumping", "mimetic");
    section
      .add_choice<std::optional<unsigned int>>("Degree", settings.degree,
                                               {{"automatic", std::nullopt}, {"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}},
                                               "Of the faces' polynomials. `automatic` is 1 for `polynomial`, but 0 "
                                               "above 20,000 cells in three dimensions. For the "
                                               "others it is 0, and `raviart-thomas` takes more in two dimensions.")
      .belongs_to("Discretization/Element", {"polynomial", "raviart-thomas"});
    section
      .add(
        "Tolerance", "", settings.tolerance, real(Sign::positive),
        "The relative error that the mesh may leave, in the measures of `Time/Tolerance`. The degree is raised, from "
        "`Degree` or from 0, until two runs agree this well.")
      .belongs_to("Discretization/Element", {"polynomial", "raviart-thomas"});
    section
      .add("Advection", "", settings.advection, advection,
           "For `mimetic`: the value that water carries through a face. `centered`, its default: the face's own. "
           "`upwind`: the "
           "cell's, where water leaves it. `minimal upwind`: only as much of that as the bounds need, which is none up "
           "to a cell "
           "Peclet number of 2.")
      .compared_as(Comparison::choice)
      .formerly("centered")
      .belongs_to("Discretization/Element", {"mimetic"});
    section
      .add(
        "Lumping", "", settings.lumping, &Value::boolean,
        "For `mimetic`: if true, the flux mass matrix is diagonal where the cell allows it. With either upwinding, c "
        "then keeps its bounds on boxes with a diagonal D.")
      .formerly("false")
      .belongs_to("Discretization/Element", {"mimetic"});
  }

  void check_discretization(const Settings &settings, const unsigned int dim, const FlowModel flow)
  {
    const Discretization &scheme = settings.discretization;
    const ElementKind element = chosen_element(scheme);
    const auto refuse = [&](const std::string &key, const std::string &cause)
    {
      throw InputError("Discretization/" + key,
                       "does not go with Discretization/Element = " + element_name(element) + cause);
    };

    // The paper's element is centered, and not lumped.
    const bool is_papers = element == ElementKind::raviart_thomas;
    if (element != ElementKind::mimetic && scheme.advection.is_set() &&
        !(is_papers && scheme.advection == Advection::centered))
      refuse("Advection", ". It belongs to mimetic.");
    if (element != ElementKind::mimetic && scheme.lumping.is_set() && !(is_papers && !scheme.lumping))
      refuse("Lumping", ". It belongs to mimetic.");
    if (is_papers && flow == FlowModel::modflow)
      throw InputError("Discretization/Element",
                       "raviart-thomas does not go with Flow/Model = modflow. Use polynomial, or mimetic.");

    const bool has_degrees = element == ElementKind::polynomial || (is_papers && dim == 2);
    const std::string one_degree =
      std::string(", which has only one degree") + (is_papers ? " in three dimensions." : ".");
    if (!has_degrees && element != ElementKind::custom && scheme.degree.value_or(0) > 0)
      refuse("Degree", one_degree);
    if (!has_degrees && scheme.tolerance)
      refuse("Tolerance", one_degree);
    if (scheme.degree.value_or(0) > scheme.highest_degree)
      throw InputError("Discretization/Degree", "expected 0 to 3");

    if (scheme.tolerance && !(*scheme.tolerance > 0))
      throw InputError("Discretization/Tolerance", "must be positive");
    if (scheme.tolerance && scheme.degree == scheme.highest_degree)
      throw InputError("Discretization/Tolerance",
                       "needs a higher degree to compare with. Start from Discretization/Degree = 2 or less.");
    if (scheme.tolerance && settings.study.error_equation)
      throw InputError("Discretization/Tolerance",
                       "does not go with Study/Error equation, which has no solution to compare.");
  }
} // namespace ventcel
