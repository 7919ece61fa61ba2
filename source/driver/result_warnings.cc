#include <ventcel/base/text.h>
#include <ventcel/driver/result_warnings.h>
#include <ventcel/model/timetable.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  namespace
  {
    /// Only those that can help in this run.
    std::string cures_for_negative_values(const Results &results, const Settings &settings)
    {
      const Discretization &space = settings.discretization;
      std::string cures = space.advection != Advection::centered && space.lumping
                            ? "the scheme keeps its bounds only on box meshes with a diagonal D. Refine the mesh."
                            : "refine the mesh, or if its cells are boxes, set Discretization/Advection = minimal "
                              "upwind and Discretization/Lumping = true.";
      if (scheme_of(settings.time).n_stages() > 1)
        cures += " Long steps do it too, unless Time/Scheme = backward euler.";
      const auto differ = [](const std::vector<unsigned int> &steps)
      { return std::adjacent_find(steps.begin(), steps.end(), std::not_equal_to<>()) != steps.end(); };
      if (!settings.time.tolerance && std::any_of(results.steps.begin(), results.steps.end(), differ))
        cures += " Closer Time/Steps in the subdomains may help.";
      return cures;
    }
  } // namespace

  std::vector<std::string> result_warnings(const Results &results, const bool has_data, const bool has_negative_data,
                                           const Settings &settings)
  {
    // After a random guess, a case without data holds nothing but the error of the iteration.
    std::vector<std::string> warnings;
    if (!has_data)
      return warnings;

    const double noise = std::max(1e-9, 10 * settings.schwarz.tolerance) * results.maximum;
    if (!has_negative_data && results.maximum > 0 && results.minimum < -noise)
      warnings.push_back("the concentration goes negative, down to " + rounded_text(results.minimum, 3) +
                         ", although the data do not: " + cures_for_negative_values(results, settings));
    return warnings;
  }
} // namespace ventcel
