#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  void study_keys(const Keys &keys, StudySettings &settings)
  {
    Keys section = keys.section("Study", "For studies of the Schwarz iteration itself.");
    section.add(
      "Error equation", "false", settings.error_equation, &Value::boolean,
      "Drop all data, so that each iterate is its own error, and record its L2 norm at the end time. Use it with "
      "`Initial guess = random`.");
    section.add("Convergence factors", "false", settings.convergence_factors, &Value::boolean,
                "Write each interface's convergence factor over the frequencies.");
  }

  void check_study(const Settings &settings)
  {
    if (!settings.study.error_equation)
      return;
    if (settings.time.ends.size() > 1 || settings.time.windows > 1)
      throw InputError("Study/Error equation", "needs one period and one window");
    if (settings.schwarz.initial_guess != InitialGuess::random)
      throw InputError("Study/Error equation", "needs Schwarz/Initial guess = random; a zero guess has no error");
    if (settings.schwarz.custom_iteration)
      throw InputError("Study/Error equation", "cannot follow the iterates of a custom iteration");
  }
} // namespace ventcel
