#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/fem/decomposition.h>
#include <ventcel/flow/flow_source.h>
#include <ventcel/mesh/block_mesh.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain_graph.h>

/// What a rank will need, fitted to the peak memory of runs on block meshes. The checks throw InputError if it cannot
/// have that much.
namespace ventcel::memory_estimate
{
  struct Bytes
  {
    double expected = 0;
    double for_gmres = 0; ///< more, if GMRES runs until it restarts
  };

  /// Refuses a case that is clearly too large before its mesh is built.
  void check_blocks(unsigned int dim, const mesh::BlockLayers &layers, const Settings &settings,
                    std::size_t n_materials, FlowModel flow, const Communicator &communicator);

  /// The closer estimate, before anything is factored. `shapes` are the subdomains' cell counts along the axes.
  Bytes check_run(unsigned int dim, UnknownCounts modes, const Decomposition &decomposition, const Timetable &timetable,
                  const std::vector<std::array<double, 3>> &shapes, const SubdomainGraph &graph,
                  const Settings &settings, const Columns &columns, const FlowSource &flow,
                  const Communicator &communicator);

  /// "350 MB" or "4.2 GB".
  std::string text(double bytes);
} // namespace ventcel::memory_estimate
