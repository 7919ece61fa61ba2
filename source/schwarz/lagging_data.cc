#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/lagging_data.h>

#include <cmath>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Eight sums hide the latency of the arithmetic.
    double plain_product(const double *a, const double *b, const std::size_t n)
    {
      std::array<double, 8> sums{};
      std::size_t i = 0;
      for (; i + sums.size() <= n; i += sums.size())
        for (std::size_t k = 0; k < sums.size(); ++k)
          sums[k] += a[i + k] * b[i + k];
      return std::inner_product(a + i, a + n, b + i, std::accumulate(sums.begin(), sums.end(), 0.));
    }
  } // namespace

  LaggingData::LaggingData(const std::vector<const Exchange *> &exchanges, const SubdomainGraph &coloured,
                           const std::vector<unsigned int> &steps, const TimeScheme &scheme, const Communicator &ranks)
    : units(exchanges.size(), 1.)
    , communicator(ranks)
    , n_stages(scheme.n_stages())
  {
    std::vector<std::vector<Block>> of_subdomains(coloured.size());
    for (std::size_t species = 0, offset = 0; species < exchanges.size(); offset += exchanges[species++]->size())
      for (const Exchange::Port &port : exchanges[species]->all_ports())
        if (coloured.colours[port.subdomain] < coloured.colours[port.neighbour])
        {
          const unsigned int sent = steps[port.neighbour], kept = port.n_steps % sent == 0 ? sent : port.n_steps;
          const std::size_t n_values = port.weights.size() / n_stages;
          Vector scales = port.weights;
          for (double &scale : scales)
            scale = std::sqrt(scale * port.n_steps / kept);
          of_subdomains[port.subdomain].push_back({&port,
                                                   unsigned(species),
                                                   offset + port.offset,
                                                   0,
                                                   0,
                                                   kept,
                                                   scales,
                                                   {port.n_steps, kept, n_values, scheme},
                                                   {kept, port.n_steps, n_values, scheme}});
        }

    std::size_t size = 0;
    for (unsigned int s = 0; s < coloured.size(); ++s)
    {
      for (Block &block : of_subdomains[s])
      {
        block.begin = size;
        block.end = size += block.n_steps * block.scales.size();
        blocks.push_back(std::move(block));
      }
      part_begins.push_back(size);
      n_interfaces += coloured.neighbours[s].size();
    }
    n_interfaces /= 2;
  }

  double LaggingData::total_size() const
  {
    Vector size = {double(part_begins.back())};
    communicator.sum(size);
    return size.front();
  }

  LaggingData::Vector LaggingData::gather(const Vector &zeta)
  {
    Vector x(part_begins.back());
    for (Block &block : blocks)
    {
      const std::size_t n = block.scales.size();
      const auto store = [&](const unsigned int step, const Vector &values)
      {
        for (std::size_t i = 0; i < n; ++i)
          x[block.begin + step * n + i] = block.scales[i] * values[i];
      };
      for (unsigned int step = 0; step < block.port->n_steps; ++step)
        for (unsigned int stage = 0; stage < n_stages; ++stage)
          block.to_iterate.add(step, stage, &zeta[block.in_zeta + step * n + stage * n / n_stages], 1, store);
    }
    return x;
  }

  void LaggingData::scatter(const Vector &x, Vector &zeta)
  {
    for (Block &block : blocks)
    {
      const std::size_t n = block.scales.size();
      const auto store = [&](const unsigned int step, const Vector &values)
      { std::copy(values.begin(), values.end(), &zeta[block.in_zeta + step * n]); };
      Vector values(n);
      for (unsigned int step = 0; step < block.n_steps; ++step)
      {
        for (std::size_t i = 0; i < n; ++i)
          values[i] = x[block.begin + step * n + i] / block.scales[i];
        for (unsigned int stage = 0; stage < n_stages; ++stage)
          block.to_zeta.add(step, stage, &values[stage * n / n_stages], 1, store);
      }
    }
  }

  LaggingData::Vector LaggingData::products(const Vector &x, const Vector *others, const std::size_t n) const
  {
    const std::size_t n_subdomains = part_begins.size() - 1;
    Vector parts(n * n_subdomains), sums(n);
    const auto multiply = [&](const std::size_t j)
    {
      for (const Block &block : blocks)
        parts[j * n_subdomains + block.port->subdomain] +=
          plain_product(&x[block.begin], &others[j][block.begin], block.end - block.begin) / units[block.species] /
          units[block.species];
    };
    for_each_task(n, multiply, n * x.size() > 100'000);
    communicator.sum(parts);
    for (std::size_t j = 0; j < n; ++j)
      sums[j] = std::accumulate(parts.begin() + j * n_subdomains, parts.begin() + (j + 1) * n_subdomains, 0.);
    return sums;
  }

  std::vector<std::vector<LaggingData::Size>> LaggingData::sizes(const Vector &x) const
  {
    // Each interface has one block for each species, so each number comes from one rank.
    Vector numbers(2 * units.size() * n_interfaces);
    for (const Block &block : blocks)
    {
      const Exchange::Port &port = *block.port;
      double squares = 0, mass = 0;
      for (std::size_t first = block.begin; first < block.end; first += block.scales.size())
        for (std::size_t i = 0; i < block.scales.size(); ++i)
        {
          squares += std::pow(x[first + i] / units[block.species], 2);
          mass += port.mass_weights[i] * x[first + i] / block.scales[i];
        }
      double *place = &numbers[2 * (block.species * n_interfaces + port.interface)];
      place[0] = std::sqrt(squares / port.area) * units[block.species];
      place[1] = std::abs(mass) * port.n_steps / block.n_steps;
    }
    communicator.sum(numbers);

    std::vector<std::vector<Size>> list(units.size());
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      list[i / 2 / n_interfaces].push_back({numbers[i], numbers[i + 1]});
    return list;
  }
} // namespace ventcel
