#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  void discretization_keys(const Keys &keys, Discretization &settings)
  {
    Keys section = keys.section("Discretization", "Variants of the mixed hybrid finite elements.");
    section.add_choice(
      "Advection", settings.advection,
      {{"centered", Advection::centered}, {"upwind", Advection::upwind}, {"minimal upwind", Advection::minimal_upwind}},
      "The value that water carries through a face. `centered`: the face's own. `upwind`: the cell's, where "
      "water leaves it. `minimal upwind`: only as much of that as the bounds need, which is none up to a cell Peclet "
      "number of 2.");
    section.add("Lumping", "false", settings.lumping, &Value::boolean,
                "Use a diagonal flux mass matrix where the cell allows it. With either upwinding, c then keeps its "
                "bounds on boxes with a diagonal D.");
  }
} // namespace ventcel
