#include <ventcel/model/parts.h>
#include <ventcel/model/timetable.h>

namespace ventcel
{
  template <int dim>
  void validate(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt)
  {
    check_flow(problem, doubt);
    check_schwarz(settings.schwarz, doubt);
    check_reference(problem, settings, doubt);
    check_times(settings);
    check_study(settings);
  }

  template void validate(const Problem<2> &, const Settings &, const Doubt &);
  template void validate(const Problem<3> &, const Settings &, const Doubt &);
} // namespace ventcel
