#include <ventcel/model/chain.h>
#include <ventcel/model/parts.h>
#include <ventcel/model/reaction_keys.h>
#include <ventcel/model/timetable.h>

#include <set>

namespace ventcel
{
  namespace
  {
    /// Results are reported by name.
    template <typename Part>
    void require_different_names(const std::string &kind, const std::vector<Part> &parts)
    {
      std::set<std::string> names;
      for (const Part &part : parts)
        if (!names.insert(part.name).second)
          throw InputError(kind + " " + part.name, "two have this name");
    }
  } // namespace

  template <int dim>
  void validate(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt)
  {
    require_different_names("Well", problem.wells);
    require_different_names("Immobile", problem_of(problem, 0).immobile_zones);
    require_different_names("Observation", settings.output.observations);
    check_flow(problem, doubt);
    if (problem.flow != FlowModel::darcy && settings.solver.flow_solver == FlowSolver::multigrid)
      doubt(InputError("Flow/Solver", "this has no effect unless Flow/Model = darcy."));
    check_discretization(settings, dim, problem.flow);
    check_schwarz(settings.schwarz, doubt);
    check_reference(problem, settings, doubt);
    check_species(problem, settings, doubt);
    check_reactions(problem, settings);
    check_times(settings);
    check_study(settings);
  }

  template void validate(const Problem<2> &, const Settings &, const Doubt &);
  template void validate(const Problem<3> &, const Settings &, const Doubt &);
} // namespace ventcel
