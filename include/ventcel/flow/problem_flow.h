#pragma once

#include <ventcel/fem/sampling.h>
#include <ventcel/flow/flow_source.h>
#include <ventcel/flow/wells.h>

namespace ventcel
{
  /// What the flows that a Problem itself describes have in common: wells, water sources, and data that may change.
  template <int dim>
  class ProblemFlowSource : public FlowSource
  {
  public:
    ProblemFlowSource(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts);

    std::shared_ptr<const Flow> flow(double begin, double end) final;
    void keep_flows(const double bytes) final { room = bytes; }
    bool may_change() const final { return !changing_data.empty(); }
    std::vector<Change> changes() const final;
    bool changes_steadily() const final;

  protected:
    /// The flow for the data at a time, which may be `last`. That is null at first.
    virtual std::shared_ptr<const Flow> flow_at(double time, std::shared_ptr<const Flow> last) = 0;

    /// Each material that has a water source, and each well.
    std::vector<WaterSource> sources_at(double time) const;

    const Mesh<dim> &mesh;
    const Problem<dim> &problem;
    const Regions &regions;

    /// The cells of a well share its rate by these lengths, which a derived class may weight.
    std::vector<Screen> screens;

  private:
    std::vector<NamedField<dim>> changing_data;
    std::shared_ptr<const Flow> latest;
    double latest_time = 0;

    std::map<double, std::shared_ptr<const Flow>> kept; ///< by the time since which their data have held
    double room = 0;                                    ///< in bytes, for more of them
  };
} // namespace ventcel
