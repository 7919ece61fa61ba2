#pragma once

#include <ventcel/driver/memory_estimate.h>
#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/model/coupling.h>
#include <ventcel/model/timetable.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>
#include <ventcel/schwarz/subdomain_graph.h>

namespace ventcel
{
  /// All of a run that comes before the first factorization. Making it checks the input, and writes nothing.
  template <int dim>
  struct Plan
  {
    /// The triangulation must outlive this object.
    Plan(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
         Communicator ranks);
    Plan(const Plan &) = delete;

    /// The same problem as one domain with Settings::single_domain_steps, without output.
    Plan single_domain() const;

    const Settings settings;
    const Problem<dim> problem;
    const Communicator communicator;
    const Mesh<dim> mesh;
    const Medium<dim> medium;
    const Decomposition decomposition;
    const Timetable timetable;
    const SubdomainGraph graph;
    const Columns columns;

    std::vector<std::array<double, 3>> shapes; ///< each subdomain's cells along the axes, if it were a box
    memory_estimate::Bytes memory;             ///< of this rank

    std::vector<Subdomain> subdomains; ///< those of this rank
    std::vector<SubdomainState> initial_states;
    std::vector<std::vector<InterfaceResult>> interfaces; ///< for each period
    std::vector<Coupling> couplings;
    std::vector<std::string> warnings;
    bool has_negative_data = false; ///< in a sample of the initial values, sources and boundary values

  private:
    void assemble_subdomains();
    void assemble_interfaces();
    void set_initial_states();
    void sample_data();
  };
} // namespace ventcel
