#include <ventcel/base/text.h>
#include <ventcel/driver/result_warnings.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  std::vector<std::string> result_warnings(const Results &results, const bool has_data, const bool has_negative_data,
                                           const Settings &settings)
  {
    // After a random guess, a case without data holds nothing but the error of the iteration.
    std::vector<std::string> warnings;
    if (!has_data)
      return warnings;

    const double noise = std::max(1e-9, 10 * settings.schwarz.tolerance) * results.maximum;
    if (!has_negative_data && results.maximum > 0 && results.minimum < -noise)
    {
      const Discretization &scheme = settings.discretization;
      warnings.push_back(
        "the concentration goes negative, down to " + rounded_text(results.minimum, 3) +
        ", although the data do not: " +
        (scheme.advection != Advection::centered && scheme.lumping
           ? "the scheme keeps its bounds only on box meshes with a diagonal D and equal steps. Refine the "
             "mesh, or give the subdomains closer Time/Steps."
           : "refine the mesh, or set Discretization/Advection = minimal upwind and Discretization/Lumping = true."));
    }
    return warnings;
  }

  void warn_once(std::vector<std::string> &warnings, const std::string &warning, const std::string &addition)
  {
    const std::string words = addition.empty() ? warning : warning.substr(0, warning.find_first_of("0123456789"));
    const auto is_alike = [&](const std::string &other) { return other.rfind(words, 0) == 0; };
    if (std::none_of(warnings.begin(), warnings.end(), is_alike))
      warnings.push_back(warning + addition);
  }
} // namespace ventcel
