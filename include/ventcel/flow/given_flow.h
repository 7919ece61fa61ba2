#pragma once

#include <ventcel/flow/problem_flow.h>

namespace ventcel
{
  /// The integrals of each cell's own Material::velocity over its faces. Nothing makes them balance.
  template <int dim>
  class GivenFlowSource : public ProblemFlowSource<dim>
  {
  public:
    using ProblemFlowSource<dim>::ProblemFlowSource;

    void check(const double begin, const double end) const override { integrate(begin / 2 + end / 2); }

  private:
    Flow integrate(double time) const;
    std::shared_ptr<const Flow> flow_at(double time, std::shared_ptr<const Flow> last) override;
  };
} // namespace ventcel
