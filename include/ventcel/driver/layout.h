#pragma once

#include <ventcel/driver/memory_estimate.h>
#include <ventcel/fem/decomposition.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/subdomain_graph.h>

namespace ventcel
{
  /// How a run is cut in space and in time, and what that will cost. It is cheap to make, and holds no matrix.
  struct Layout
  {
    /// Throws InputError if this rank lacks the memory for it.
    template <int dim>
    Layout(const Mesh<dim> &mesh, Decomposition subdomains, Timetable times, const Settings &settings,
           const Columns &columns, const FlowSource &flow, const Communicator &communicator);

    Decomposition decomposition;
    Timetable timetable;
    Discretization discretization; ///< with its element and its degree
    SubdomainGraph graph;
    std::vector<std::array<double, 3>> shapes; ///< each subdomain's cells along the axes, if it were a box
    double iteration_tolerance;                ///< the settings', unless a search for steps needs less
    memory_estimate::Bytes memory;             ///< of this rank
  };
} // namespace ventcel
