#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/flow/darcy_flow.h>
#include <ventcel/flow/given_flow.h>
#include <ventcel/flow/modflow_flow.h>
#include <ventcel/time/period_ends.h>

#include <algorithm>
#include <set>

namespace ventcel
{
  std::vector<double> FlowSource::fitting_ends(const std::vector<double> &ends) const
  {
    std::set<double> all(ends.begin(), ends.end());
    for (const Change &change : changes())
      add_end(all, change.time);
    return {all.begin(), all.end()};
  }

  void FlowSource::check_periods(const std::vector<double> &ends) const
  {
    std::set<double> all(ends.begin(), ends.end());
    std::optional<Change> first;
    for (const Change &change : changes())
      if (add_end(all, change.time) && !first)
        first = change;
    if (first)
      throw InputError(first->key, "changes at t = " + exact_text(first->time) +
                                     ", but the flow is steady within a period. Set " + ends_setting(all) + ".");

    for (std::size_t left = ends.size(); left > 1 && may_change(); left -= std::min(left, 1 + ends.size() / 20))
      check(ends[left - 2], ends[left - 1]);
  }

  template <int dim>
  std::unique_ptr<FlowSource> make_flow_source(const Mesh<dim> &mesh, const Problem<dim> &problem,
                                               const Regions &regions, const Settings &settings,
                                               const Communicator &communicator)
  {
    if constexpr (dim == 3)
      if (problem.flow == FlowModel::modflow)
        return std::make_unique<ModflowFlowSource>(mesh, problem);
    if (problem.flow == FlowModel::darcy)
      return std::make_unique<DarcyFlowSource<dim>>(mesh, problem, regions, settings, communicator);
    return std::make_unique<GivenFlowSource<dim>>(mesh, problem, regions);
  }

  template std::unique_ptr<FlowSource> make_flow_source(const Mesh<2> &, const Problem<2> &, const Regions &,
                                                        const Settings &, const Communicator &);
  template std::unique_ptr<FlowSource> make_flow_source(const Mesh<3> &, const Problem<3> &, const Regions &,
                                                        const Settings &, const Communicator &);
} // namespace ventcel
