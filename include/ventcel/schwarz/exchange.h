#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/schwarz/subdomain_graph.h>
#include <ventcel/schwarz/subdomain_solver.h>
#include <ventcel/time/projection.h>

namespace ventcel
{
  /// What one round has changed in the data that the two sides of an interface get.
  struct InterfaceChange
  {
    double change_squared = 0; ///< as a concentration: summed over the faces, and averaged over the window
    double size_squared = 0;   ///< the same for the new data
    double mass_rate = 0;      ///< the mean over the window of the rate at which that change makes or loses mass
    double area = 0;           ///< of both sides
  };

  /// The only way between subdomains. It projects what each one sends onto its neighbours' time grids, and
  /// delivers it, on this rank or another.
  ///
  /// A rank's interface data for a species are one vector: subdomain after subdomain, link after link, then by step, by
  /// stage, by face and by mode. Subdomains are named by their place in the rank's list. Sums do not depend on the
  /// ranks or the threads.
  class Exchange
  {
  public:
    using Vector = std::vector<double>;

    /// `steps` are those of every subdomain's window.
    Exchange(const std::vector<Subdomain> &local_subdomains, const SubdomainGraph &subdomain_graph,
             const std::vector<unsigned int> &steps, const std::vector<InterfaceConditions> &conditions,
             const TimeScheme &time_scheme, Communicator ranks);

    std::size_t size() const { return offsets.back(); }
    std::size_t offset(const unsigned int subdomain) const { return offsets[subdomain]; }

    /// Takes a solver's outgoing data for its stage of these steps. Different subdomains may post at the same time.
    void post(unsigned int subdomain, const SubdomainSolver &solver, const LaneSteps &steps);

    /// Overwrites `zeta` with all that has been posted.
    void deliver(double *zeta);

    /// For each of the first lanes and each interface, over the deliveries since the last call.
    std::vector<std::vector<InterfaceChange>> take_changes(unsigned int n_lanes);

    /// The L2 product over the interfaces, and the mean over the window, of the data as concentrations: each face's
    /// over its impedance. Otherwise a fast interface would hide a slow one.
    double dot(const double *a, const double *b) const;

    /// Uniform in [-1, 1], the same on any number of ranks.
    Vector random_data() const;

    /// Each state's last data on every stage, or zero if it has none.
    Vector continued_data(const std::vector<SubdomainState> &states) const;

    /// A subdomain's data on its last stage.
    Vector last_data(unsigned int subdomain, const double *zeta) const;

    /// One link, in both directions.
    struct Port
    {
      unsigned int subdomain = 0; ///< its global number
      unsigned int neighbour = 0;
      unsigned int interface = 0;

      std::size_t offset = 0;
      unsigned int n_steps = 0;
      std::size_t n_values = 0; ///< in one stage
      double area = 0;
      Vector weights;      ///< for each stage and value, in dot()
      Vector mass_weights; ///< the same, in InterfaceChange::mass_rate
      std::array<InterfaceChange, max_lanes> changes{};

      std::vector<Projection> projections; ///< for each lane
      Vector outbox;                       ///< records of a lane, a step and the values
    };

    /// Those of this rank, in the order of their data.
    const std::vector<Port> &all_ports() const { return ports; }

  private:
    void weigh_faces(Port &port, const Link &link, const InterfaceConditions &conditions,
                     double largest_capacity) const;
    Port &port_between(unsigned int subdomain, unsigned int neighbour);
    static void receive(Port &port, const double *begin, const double *end, double *zeta);

    const SubdomainGraph &graph;
    const TimeScheme &scheme;
    Communicator communicator;
    std::size_t n_interfaces;
    std::vector<Port> ports;
    std::vector<std::size_t> first_port = {0};
    std::vector<std::size_t> offsets = {0};
    Communicator::Messages outgoing;
    Communicator::Messages incoming;
  };
} // namespace ventcel
