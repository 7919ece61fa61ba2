#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/site/fixed_periods.h>
#include <ventcel/time/period_ends.h>

namespace ventcel
{
  template <int dim>
  void fit_periods_to_fixed_zones(const Problem<dim> &problem, TimeSettings &time)
  {
    std::set<double> ends(time.ends.begin(), time.ends.end());
    std::string first_key, first_time;
    for (const Material<dim> &material : problem.materials)
    {
      if (!material.fixed_concentration || material.fixed_during.is_constant())
        continue;
      const std::string key = section_name("Material", material.name) + "/Fixed during";
      const std::optional<std::vector<double>> switches = inner_switches(material.fixed_during, time.ends);
      if (!switches)
        throw InputError(key, "this switches too often to be followed. Give it as a table, such as 0: 1, 100: 0.");
      for (const double when : *switches)
        if (add_end(ends, when) && first_key.empty())
          std::tie(first_key, first_time) = std::pair(key, exact_text(when));
    }

    if (!time.tolerance && !first_key.empty())
      throw InputError(first_key, "switches at t = " + first_time +
                                    ", where no period ends. Set Time/Tolerance, which chooses the periods, or " +
                                    ends_setting(ends) + ".");
    time.ends.assign(ends.begin(), ends.end());
  }

  template void fit_periods_to_fixed_zones(const Problem<2> &, TimeSettings &);
  template void fit_periods_to_fixed_zones(const Problem<3> &, TimeSettings &);
} // namespace ventcel
