#include <ventcel/algebra/islands.h>
#include <ventcel/algebra/multigrid.h>
#include <ventcel/algebra/panel_solver.h>
#include <ventcel/base/assert.h>
#include <ventcel/hybrid/darcy_equations.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    using Vector = DarcyEquations::Vector;

    Preconditioner direct_preconditioner(const DarcyEquations &equations)
    {
      return [&equations, islands = Islands(equations.network(), {}),
              factors = std::make_shared<PanelSolver>(equations.elements())](const Vector &gains, Vector &heads)
      {
        Vector x(factors->n_slots());
        for (unsigned int unknown = 0; unknown < gains.size(); ++unknown)
          x[factors->slot(unknown)] = gains[unknown];
        factors->solve(x.data(), 1);
        factors->expand(x.data(), 1, heads);
        if (islands.size() == 0)
          return;

        const Vector cell_gains = equations.on_network(gains);
        Vector levels(cell_gains.size());
        islands.add_levels(cell_gains, levels);
        equations.add_from_network(levels, {}, heads);
      };
    }

    /// The network has a third of the unknowns and a fifth of the entries, none of them of the wrong sign.
    Preconditioner multigrid_preconditioner(const DarcyEquations &equations, const Communicator &communicator)
    {
      const Network network = equations.network();
      return [&equations, islands = Islands(network, communicator),
              cycle = multigrid(network, communicator)](const Vector &gains, Vector &heads)
      {
        const Vector cell_gains = equations.on_network(gains);
        Vector cell_heads;
        cycle(cell_gains, cell_heads);
        islands.add_levels(cell_gains, cell_heads);
        heads.assign(gains.size(), 0.);
        equations.add_from_network(cell_heads, gains, heads);
      };
    }

    /// Flexible conjugate gradients, until the preconditioned residual has shrunk by `reduction`. Returns the steps.
    unsigned int improve(LongHeads &heads, const DarcyEquations &equations, const Preconditioner &precondition,
                         const double reduction, const unsigned int most_steps)
    {
      Vector residual = equations.residual(heads), direction, loss, correction;
      precondition(residual, direction);
      double energy = equations.dot(residual, direction);
      const double goal = reduction * reduction * energy;

      unsigned int steps = 0;
      for (; steps < most_steps && energy > goal; ++steps)
      {
        equations.apply(direction, loss);
        const double curvature = equations.dot(direction, loss);
        if (!(curvature > 0))
          break;
        const double length = energy / curvature;
        heads.add(length, direction);
        for (std::size_t i = 0; i < residual.size(); ++i)
          residual[i] -= length * loss[i];

        precondition(residual, correction);
        energy = equations.dot(residual, correction);
        const double kept = -equations.dot(correction, loss) / curvature;
        for (std::size_t i = 0; i < direction.size(); ++i)
          direction[i] = correction[i] + kept * direction[i];
      }
      return steps;
    }
  } // namespace

  DarcyFlow solve_darcy(DarcySystem system, const DarcyMethod method, const Communicator &communicator)
  {
    const bool direct = method == DarcyMethod::direct;
    VENTCEL_ASSERT(!direct || communicator.size() == 1, "the direct method runs on one rank");
    const DarcyEquations equations(std::move(system), communicator);
    const Preconditioner precondition =
      direct ? direct_preconditioner(equations) : multigrid_preconditioner(equations, communicator);

    // Each pass starts from the true residual. The first finds the strong flows, and later ones the weak.
    constexpr unsigned int most_passes = 10, most_steps = 3000;
    const double goal = direct ? 1e-13 : 1e-10;
    LongHeads heads = equations.first_guess();
    DarcyFlow flow;
    flow.imbalance = 1;
    for (unsigned int pass = 0, steps = 0; pass < most_passes && steps < most_steps; ++pass)
    {
      const double before = flow.imbalance, reduction = std::clamp(goal / before / 10, 1e-11, 1e-2);
      steps += improve(heads, equations, precondition, reduction, most_steps - steps);
      flow = equations.flow(heads);
      flow.iterations = steps;
      const bool at_round_off = flow.balances() && flow.imbalance > before / 2;
      if (flow.imbalance <= goal || at_round_off)
        break;
    }
    return flow;
  }
} // namespace ventcel
