#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  void solver_keys(const Keys &keys, SolverSettings &settings)
  {
    Keys section = keys.section("Solver", "How the work is done.");
    section.add_choice(
      "Linear solver", settings.linear_solver,
      {{"panels", LinearSolver::panels}, {"umfpack", LinearSolver::umfpack}, {"trilinos", LinearSolver::trilinos}},
      "The direct solver for a time step: `panels`, which is the fastest, `umfpack` or `trilinos`.");
    const auto lanes = [](const Value &value) { return value.is("automatic") ? 0 : value.count(1, 1024); };
    section
      .add("Lanes", "automatic", settings.lanes, lanes,
           "The most Gauss-Seidel iterations in flight at once: `automatic`, or a number. 1 turns the wavefront off.")
      .compared_as(Comparison::none);
  }
} // namespace ventcel
