#pragma once

#include <ventcel/schwarz/exchange.h>

namespace ventcel
{
  /// The interface data that a Gauss-Seidel round reads before it writes them: those that go to an earlier colour.
  /// They alone decide the round, so they are its iterate.
  ///
  /// An iterate holds them as concentrations, weighted so that its squares add up to Exchange::dot(), and on the
  /// sender's time grid where that is the coarser and the two nest. It goes by subdomain, then by species, then by
  /// link. Sums do not depend on the ranks or the threads.
  class LaggingData
  {
  public:
    using Vector = std::vector<double>;

    /// Of an iterate on one interface, for one species.
    struct Size
    {
      double concentration = 0; ///< in the mean square
      double mass_rate = 0;     ///< as in InterfaceChange
    };

    /// `exchanges` are those of the species, as zeta orders them. All arguments must outlive this object.
    LaggingData(const std::vector<const Exchange *> &exchanges, const SubdomainGraph &coloured,
                const std::vector<unsigned int> &steps, const TimeScheme &scheme, const Communicator &ranks);

    /// The length of an iterate on all ranks together.
    double total_size() const;

    /// The beginning and the end of a subdomain's part of an iterate. It is empty on other ranks.
    std::pair<std::size_t, std::size_t> part_of(const unsigned int subdomain) const
    {
      return {part_begins[subdomain], part_begins[subdomain + 1]};
    }

    Vector gather(const Vector &zeta);
    void scatter(const Vector &x, Vector &zeta);

    /// The inner products with each of `n` other iterates, where each species is measured in its unit.
    Vector products(const Vector &x, const Vector *others, std::size_t n) const;

    /// For each species and interface.
    std::vector<std::vector<Size>> sizes(const Vector &x) const;

    Vector units; ///< a concentration for each species, so that a faint one counts as much as the others

  private:
    /// The data of one link and species.
    struct Block
    {
      const Exchange::Port *port;
      unsigned int species;
      std::size_t in_zeta;
      std::size_t begin;
      std::size_t end;
      unsigned int n_steps;
      Vector scales; ///< for the values of a step
      Projection to_iterate;
      Projection to_zeta;
    };

    const Communicator &communicator;
    unsigned int n_stages;
    std::size_t n_interfaces = 0;
    std::vector<Block> blocks;
    std::vector<std::size_t> part_begins = {0};
  };
} // namespace ventcel
