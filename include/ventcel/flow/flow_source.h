#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/fem/flow.h>
#include <ventcel/fem/regions.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// Gives the water of each period: from formulas, from Darcy's law, or from another program's files. All ranks call
  /// it together.
  class FlowSource
  {
  public:
    /// A time at which the flow jumps, and the key that makes it.
    struct Change
    {
      double time = 0;
      std::string key;
    };

    /// Bytes on the busiest rank, beside the flows themselves.
    struct Memory
    {
      double kept = 0;
      double while_solving = 0; ///< more than that
    };

    virtual ~FlowSource() = default;

    /// The flow of the period from `begin` to `end`. Where it does not differ from that of the call before, this is
    /// the same pointer, so that nothing need be assembled again. Throws InputError for bad data.
    virtual std::shared_ptr<const Flow> flow(double begin, double end) = 0;

    /// Throws for the bad data that can be found without solving.
    virtual void check(double begin, double end) const = 0;

    /// Lets it keep this many bytes of flows, for runs that ask for them again.
    virtual void keep_flows(double /*bytes*/) {}

    /// Whether flow() takes no more than a moment.
    virtual bool is_quick() const { return true; }

    virtual Memory memory() const { return {}; }

    /// False if all periods have the same flow.
    virtual bool may_change() const = 0;

    /// Whether it changes between its changes() too, as a formula in t does.
    virtual bool changes_steadily() const { return false; }

    /// In any order.
    virtual std::vector<Change> changes() const = 0;

    /// Whether the wet share of a cell may change from one period to the next.
    virtual bool drains() const { return false; }

    /// Users mean points in the cells of the flow's own model, which the mesh may have smoothed.
    virtual OutputSettings with_points_in_mesh(OutputSettings output) const { return output; }

    /// The name of a file of concentrations for the tools of the flow's own model; empty if it has none.
    virtual std::string result_file() const { return ""; }

    /// What that file gains at `output_times[number]`. Dry cells have NaN.
    virtual std::string result_records(const std::vector<double> & /*output_times*/, std::size_t /*number*/,
                                       const std::vector<double> & /*concentrations*/) const
    {
      return "";
    }

    /// These ends of periods, with those added that keep the flow steady within each.
    std::vector<double> fitting_ends(const std::vector<double> &ends) const;

    /// Throws InputError, which gives those ends, if the flow jumps inside a period. Also checks the data of some
    /// twenty periods, so that a long run seldom meets a bad formula late.
    void check_periods(const std::vector<double> &ends) const;
  };

  /// The source that Problem::flow names. The mesh, the problem and the regions must outlive it.
  template <int dim>
  std::unique_ptr<FlowSource> make_flow_source(const Mesh<dim> &mesh, const Problem<dim> &problem,
                                               const Regions &regions, const Settings &settings,
                                               const Communicator &communicator);
} // namespace ventcel
