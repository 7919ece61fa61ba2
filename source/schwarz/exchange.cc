#include <ventcel/schwarz/exchange.h>

#include <numeric>
#include <random>
#include <utility>

namespace ventcel
{
  Exchange::Exchange(const std::vector<Subdomain> &local_subdomains, const SubdomainGraph &subdomain_graph,
                     const std::vector<unsigned int> &steps, Communicator ranks)
    : graph(subdomain_graph)
    , communicator(std::move(ranks))
  {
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
        for (const HybridCells::Cell &face : link.own_side->cells)
          port.weights.push_back(face.volume / port.n_steps);
        port.projections.assign(max_lanes, Projection(port.n_steps, steps[link.neighbour], link.faces.size()));
        total += port.n_steps * link.faces.size();

        if (graph.owners[link.neighbour] != communicator.rank())
          outgoing.try_emplace(graph.owners[link.neighbour]);
      }
      first_port.push_back(ports.size());
      offsets.push_back(total);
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
          port.projections[lane].add(steps[lane], solver.outgoing(link) + lane, width,
                                     [&](const unsigned int step, const Vector &means)
                                     {
                                       port.outbox.insert(port.outbox.end(), {double(lane), double(step)});
                                       port.outbox.insert(port.outbox.end(), means.begin(), means.end());
                                     });
    }
  }

  Exchange::Port &Exchange::port_between(const unsigned int subdomain, const unsigned int neighbour)
  {
    return *std::lower_bound(ports.begin(), ports.end(), std::pair(subdomain, neighbour),
                             [](const Port &port, const auto &key)
                             { return std::pair(port.subdomain, port.neighbour) < key; });
  }

  void Exchange::receive(Port &port, const double *begin, const double *end, Vector &zeta)
  {
    const std::size_t n = port.weights.size();
    for (const double *record = begin; record != end; record += n + 2)
    {
      double *target = &zeta[port.offset + std::size_t(record[1]) * n];
      RoundNorms squares;
      for (std::size_t face = 0; face < n; ++face)
      {
        const double value = record[2 + face], change = value - std::exchange(target[face], value);
        squares.change += port.weights[face] * change * change;
        squares.size += port.weights[face] * value * value;
      }
      port.squares[std::size_t(record[0])].change += squares.change;
      port.squares[std::size_t(record[0])].size += squares.size;
    }
  }

  void Exchange::deliver(Vector &zeta)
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

  std::array<RoundNorms, max_lanes> Exchange::take_norms()
  {
    Vector squares(std::size_t(graph.size()) * max_lanes * 2);
    for (Port &port : ports)
      for (std::size_t lane = 0; lane < max_lanes; ++lane)
      {
        const RoundNorms taken = std::exchange(port.squares[lane], {});
        squares[2 * lane * graph.size() + port.subdomain] += taken.change;
        squares[(2 * lane + 1) * graph.size() + port.subdomain] += taken.size;
      }
    communicator.sum(squares);

    const auto norm = [&](const std::size_t row) {
      return std::sqrt(std::accumulate(&squares[row * graph.size()], &squares[row * graph.size()] + graph.size(), 0.));
    };
    std::array<RoundNorms, max_lanes> norms;
    for (std::size_t lane = 0; lane < max_lanes; ++lane)
      norms[lane] = {norm(2 * lane), norm(2 * lane + 1)};
    return norms;
  }

  double Exchange::dot(const Vector &a, const Vector &b) const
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
        const std::size_t n = ports[p].weights.size();
        for (std::size_t step = 0; step < ports[p].n_steps; ++step)
          std::copy_n(last, n, &zeta[ports[p].offset + step * n]);
        last += n;
      }
    }
    return zeta;
  }

  Exchange::Vector Exchange::last_data(const unsigned int subdomain, const Vector &zeta) const
  {
    Vector last;
    for (std::size_t p = first_port[subdomain]; p < first_port[subdomain + 1]; ++p)
    {
      const std::size_t n = ports[p].weights.size();
      std::copy_n(&zeta[ports[p].offset + (ports[p].n_steps - 1) * n], n, std::back_inserter(last));
    }
    return last;
  }
} // namespace ventcel
