#include <ventcel/schwarz/exchange.h>

#include <numeric>
#include <random>
#include <utility>

namespace ventcel
{
  namespace
  {
    double find_largest_capacity(const std::vector<Subdomain> &subdomains, const Communicator &communicator)
    {
      double largest = 0;
      for (const Subdomain &subdomain : subdomains)
        for (const HybridCells::Cell &cell : subdomain.mesh.cells)
          largest = std::max(largest, cell.capacity);
      return communicator.maximum(largest);
    }

    /// A mass that is nothing beside what sorbing clay holds may be all that a fracture holds. So between cells of
    /// under a hundredth of the largest capacity, mass counts for more, as far as round-off allows.
    double mass_magnification(const double capacity, const double largest)
    {
      return largest > 100 * capacity ? largest / (100 * std::max(capacity, 1e-11 * largest)) : 1;
    }
  } // namespace

  Exchange::Exchange(const std::vector<Subdomain> &local_subdomains, const SubdomainGraph &subdomain_graph,
                     const std::vector<unsigned int> &steps, const std::vector<InterfaceConditions> &conditions,
                     const TimeScheme &time_scheme, Communicator ranks)
    : graph(subdomain_graph)
    , scheme(time_scheme)
    , communicator(std::move(ranks))
    , n_interfaces(conditions.size())
  {
    const double largest_capacity = find_largest_capacity(local_subdomains, communicator);
    std::size_t total = 0;
    for (const Subdomain &subdomain : local_subdomains)
    {
      for (const Link &link : subdomain.links)
      {
        Port &port = ports.emplace_back();
        port.subdomain = subdomain.number;
        port.neighbour = link.neighbour;
        port.offset = total;
        port.n_steps = steps[subdomain.number];
        port.n_values = link.faces.size() * subdomain.mesh.modes.face;
        port.interface = link.interface;
        weigh_faces(port, link, conditions[link.interface], largest_capacity);
        port.projections.assign(max_lanes, Projection(port.n_steps, steps[link.neighbour], port.n_values, scheme));
        total += port.n_steps * port.weights.size();

        if (graph.owners[link.neighbour] != communicator.rank())
          outgoing.try_emplace(graph.owners[link.neighbour]);
      }
      first_port.push_back(ports.size());
      offsets.push_back(total);
    }
  }

  void Exchange::weigh_faces(Port &port, const Link &link, const InterfaceConditions &conditions,
                             const double largest_capacity) const
  {
    const unsigned int own = port.subdomain < port.neighbour ? 0 : 1;
    for (std::size_t i = 0; i < scheme.n_stages() * port.n_values; ++i)
    {
      const std::size_t n_modes = link.own_side->modes.cell, face = i % port.n_values / n_modes;
      const double area = link.own_side->cells[face].volume, impedance = conditions.impedances[face];
      const double mean_area = i % n_modes == 0 ? area : 0; // only a mean has mass
      const double norm_area = link.own_side->norm_areas.empty() ? area : link.own_side->norm_areas[face];
      port.area += i % n_modes == 0 ? norm_area / scheme.n_stages() : 0;
      port.weights.push_back(norm_area / port.n_steps / scheme.n_stages() / impedance / impedance);

      // Of a change in its data, a side takes up the share of its own impedance, for which the neighbour's alpha
      // stands.
      const double own_part = std::abs(conditions.imposed_by[1 - own].alpha[face]);
      const double both = own_part + std::abs(conditions.imposed_by[own].alpha[face]);
      const double capacity = std::max(link.own_side->cells[face].capacity, link.other_side->cells[face].capacity);
      port.mass_weights.push_back(scheme.weight(i / port.n_values) * mean_area / port.n_steps *
                                  (both > 0 ? own_part / both : 1) * mass_magnification(capacity, largest_capacity));
    }
  }

  void Exchange::post(const unsigned int subdomain, const SubdomainSolver &solver, const LaneSteps &steps)
  {
    const unsigned int width = solver.stepper().n_lanes();
    for (unsigned int link = 0; link < solver.subdomain.links.size(); ++link)
    {
      Port &port = ports[first_port[subdomain] + link];
      for (unsigned int lane = 0; lane < width; ++lane)
        if (steps[lane] != invalid_index)
          port.projections[lane].add(steps[lane], solver.stepper().stage(), solver.outgoing(link) + lane, width,
                                     [&](const unsigned int step, const Vector &values)
                                     {
                                       port.outbox.insert(port.outbox.end(), {double(lane), double(step)});
                                       port.outbox.insert(port.outbox.end(), values.begin(), values.end());
                                     });
    }
  }

  Exchange::Port &Exchange::port_between(const unsigned int subdomain, const unsigned int neighbour)
  {
    return *std::lower_bound(ports.begin(), ports.end(), std::pair(subdomain, neighbour),
                             [](const Port &port, const auto &key)
                             { return std::pair(port.subdomain, port.neighbour) < key; });
  }

  void Exchange::receive(Port &port, const double *begin, const double *end, double *zeta)
  {
    const std::size_t n = port.weights.size();
    for (const double *record = begin; record != end; record += n + 2)
    {
      double *target = &zeta[port.offset + std::size_t(record[1]) * n];
      double changes = 0, sizes = 0, mass = 0;
      for (std::size_t face = 0; face < n; ++face)
      {
        const double value = record[2 + face], change = value - std::exchange(target[face], value);
        changes += port.weights[face] * change * change;
        sizes += port.weights[face] * value * value;
        mass += port.mass_weights[face] * change;
      }
      InterfaceChange &sums = port.changes[std::size_t(record[0])];
      sums.change_squared += changes;
      sums.size_squared += sizes;
      sums.mass_rate += std::abs(mass);
    }
  }

  void Exchange::deliver(double *zeta)
  {
    // A message holds, for each link: the receiver, the sender, the length of the outbox, and the outbox.
    for (auto &message : outgoing)
      message.second.clear();
    for (Port &port : ports)
    {
      if (port.outbox.empty())
        continue;
      if (const unsigned int owner = graph.owners[port.neighbour]; owner == communicator.rank())
        receive(port_between(port.neighbour, port.subdomain), port.outbox.data(),
                port.outbox.data() + port.outbox.size(), zeta);
      else
      {
        Vector &message = outgoing[owner];
        message.insert(message.end(), {double(port.neighbour), double(port.subdomain), double(port.outbox.size())});
        message.insert(message.end(), port.outbox.begin(), port.outbox.end());
      }
      port.outbox.clear();
    }

    communicator.exchange(outgoing, incoming);
    for (const auto &[rank, message] : incoming)
      for (const double *head = message.data(); head != message.data() + message.size();)
      {
        const double *end = head + 3 + std::size_t(head[2]);
        receive(port_between(head[0], head[1]), head + 3, end, zeta);
        head = end;
      }
  }

  std::vector<std::vector<InterfaceChange>> Exchange::take_changes(const unsigned int n_lanes)
  {
    // Each number is the sum of two, whichever ranks hold them.
    Vector sums(n_lanes * n_interfaces * 4);
    for (Port &port : ports)
      for (std::size_t lane = 0; lane < n_lanes; ++lane)
      {
        const InterfaceChange taken = std::exchange(port.changes[lane], {});
        double *sum = &sums[(lane * n_interfaces + port.interface) * 4];
        for (const double value : {taken.change_squared, taken.size_squared, taken.mass_rate, port.area})
          *sum++ += value;
      }
    communicator.sum(sums);

    std::vector<std::vector<InterfaceChange>> changes(n_lanes);
    for (std::size_t i = 0; i < sums.size(); i += 4)
      changes[i / 4 / n_interfaces].push_back({sums[i], sums[i + 1], sums[i + 2], sums[i + 3]});
    return changes;
  }

  double Exchange::dot(const double *a, const double *b) const
  {
    Vector sums(graph.size());
    for (const Port &port : ports)
    {
      double sum = 0;
      for (std::size_t step = 0, i = port.offset; step < port.n_steps; ++step)
        for (const double weight : port.weights)
        {
          sum += weight * a[i] * b[i];
          ++i;
        }
      sums[port.subdomain] += sum;
    }
    communicator.sum(sums);
    return std::accumulate(sums.begin(), sums.end(), 0.);
  }

  Exchange::Vector Exchange::random_data() const
  {
    Vector zeta;
    for (const Port &port : ports)
    {
      std::seed_seq seed = {port.subdomain, port.neighbour};
      std::mt19937 random(seed);
      std::generate_n(std::back_inserter(zeta), port.n_steps * port.weights.size(),
                      [&] { return 2. * double(random()) / std::mt19937::max() - 1; });
    }
    return zeta;
  }

  Exchange::Vector Exchange::continued_data(const std::vector<SubdomainState> &states) const
  {
    Vector zeta(size());
    for (std::size_t s = 0; s < states.size(); ++s)
    {
      const double *last = states[s].interface_data.data();
      for (std::size_t p = first_port[s]; p < first_port[s + 1] && !states[s].interface_data.empty(); ++p)
      {
        const std::size_t n = ports[p].n_values;
        for (std::size_t stage = 0; stage < std::size_t(ports[p].n_steps) * scheme.n_stages(); ++stage)
          std::copy_n(last, n, &zeta[ports[p].offset + stage * n]);
        last += n;
      }
    }
    return zeta;
  }

  Exchange::Vector Exchange::last_data(const unsigned int subdomain, const double *zeta) const
  {
    Vector last;
    for (std::size_t p = first_port[subdomain]; p < first_port[subdomain + 1]; ++p)
    {
      const std::size_t end = ports[p].offset + ports[p].n_steps * ports[p].weights.size();
      std::copy_n(&zeta[end - ports[p].n_values], ports[p].n_values, std::back_inserter(last));
    }
    return last;
  }
} // namespace ventcel
