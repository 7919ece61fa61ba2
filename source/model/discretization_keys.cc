#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  void discretization_keys(const Keys &keys, Discretization &settings)
  {
    Keys section = keys.section("Discretization", "Variants of the mixed hybrid finite elements.");
    section.add_choice(
      "Advection", settings.advection, {{"centered", Advection::centered}, {"upwind", Advection::upwind}},
      "The value that water carries through a face. `centered`: the face's own. `upwind`: the cell's, where "
      "water leaves it.");
    section.add(
      "Lumping", "false", settings.lumping, &Value::boolean,
      "Use a diagonal flux mass matrix where the cell allows it. Together with `upwind`, c keeps its bounds.");
  }
} // namespace ventcel
