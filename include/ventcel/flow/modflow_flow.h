#pragma once

#include <ventcel/flow/flow_source.h>

namespace ventcel
{
  /// The saved steps of a MODFLOW 6 model, read one at a time. Beside the packages, storage and the residual of
  /// MODFLOW's solver are sources too, so that the water balances in each cell.
  class ModflowFlowSource : public FlowSource
  {
  public:
    /// Throws InputError unless the mesh is that of the problem's model. Both must outlive this object.
    ModflowFlowSource(const Mesh<3> &cells, const Problem<3> &problem);

    std::shared_ptr<const Flow> flow(double begin, double end) override;
    void check(double begin, double end) const override;
    bool may_change() const override;
    std::vector<Change> changes() const override;
    bool drains() const override { return may_change(); }
    OutputSettings with_points_in_mesh(OutputSettings output) const override;
    std::string result_file() const override { return "concentration.ucn"; }
    std::string result_records(const std::vector<double> &output_times, std::size_t number,
                               const std::vector<double> &concentrations) const override;

  private:
    /// The number of the step that holds a period.
    std::size_t step_of(double begin, double end) const;

    Flow read(std::size_t number) const;

    const Mesh<3> &mesh;
    const modflow::Model &model;
    std::shared_ptr<const Flow::Labels> labels;
    std::size_t latest_number = 0;
    std::shared_ptr<const Flow> latest;
  };
} // namespace ventcel
