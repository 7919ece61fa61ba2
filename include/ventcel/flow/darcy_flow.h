#pragma once

#include <ventcel/flow/problem_flow.h>
#include <ventcel/hybrid/darcy.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  /// The solver that Settings ask for, on a mesh with about these counts of cells along the axes.
  DarcyMethod choose_darcy_method(FlowSolver solver, const std::array<double, 3> &shape);

  /// The memory that it takes on the busiest rank, fitted to runs on blocks.
  FlowSource::Memory darcy_memory(DarcyMethod method, unsigned int dim, const std::array<double, 3> &shape,
                                  unsigned int n_ranks);

  /// Steady flow from the conductivities, the boundaries' heads and water fluxes, and the sources. It is solved again
  /// only where these data differ from the last. Throws InputError if the water does not balance.
  template <int dim>
  class DarcyFlowSource : public ProblemFlowSource<dim>
  {
  public:
    DarcyFlowSource(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts,
                    const Settings &settings, Communicator ranks);

    void check(double begin, double end) const override;
    bool is_quick() const override;
    FlowSource::Memory memory() const override { return darcy_memory(method, dim, shape, communicator.size()); }

  private:
    using ProblemFlowSource<dim>::mesh;
    using ProblemFlowSource<dim>::problem;
    using ProblemFlowSource<dim>::regions;

    /// On the faces of the whole mesh.
    struct Conditions
    {
      std::vector<DarcySystem::Head> heads;
      std::vector<DarcySystem::Inflow> inflows;

      std::vector<double> values() const;
    };

    std::shared_ptr<const Flow> flow_at(double time, std::shared_ptr<const Flow> last) override;
    Conditions conditions_at(double time) const;

    /// Whether it takes at most this share of what each rank may use.
    bool has_memory_for(DarcyMethod by, double share) const;

    /// Fills in the flows and heads for the flow's sources. Returns why that failed, or nothing.
    std::optional<std::string> solve(const Conditions &conditions, DarcyMethod by, Flow &result) const;

    /// This rank's part of the equations.
    DarcySystem system_on(const std::vector<unsigned int> &cells, const std::vector<unsigned int> &owners,
                          const Conditions &conditions, const Flow &sources) const;

    Communicator communicator;
    std::array<double, 3> shape;
    DarcyMethod method;
    bool may_change_method;
    bool lumping;
    std::vector<dealii::SymmetricTensor<2, dim>> conductivities;
    std::vector<double> last_values;
  };
} // namespace ventcel
