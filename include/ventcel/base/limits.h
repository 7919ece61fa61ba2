#pragma once

#include <cstddef>
#include <cstdint>

/// The largest case that is accepted, whatever the machine.
namespace ventcel::limits
{
  constexpr std::uint64_t cells = 200'000'000; ///< keeps every index within 32 bits
  constexpr unsigned int steps = 100'000'000;  ///< in one period
  constexpr unsigned int subdomains = 1'000'000;
  constexpr std::size_t list_items = 1'000'000; ///< in one value
  constexpr unsigned int species = 1000;
  constexpr unsigned int immobile_zones = 100;
} // namespace ventcel::limits
