#pragma once

#include <cstdint>

/// The largest MODFLOW model that is read.
namespace ventcel::limits
{
  constexpr std::uint64_t grid_bytes = std::uint64_t(4) << 30;
  constexpr std::uint64_t budget_bytes = std::uint64_t(1) << 40;
  constexpr std::uint64_t flow_step_bytes = std::uint64_t(8) << 30; ///< the part of a budget that is held at a time
  constexpr std::size_t flow_steps = 1'000'000;
  constexpr std::size_t packages = 1'000;
  constexpr std::size_t auxiliary_variables = 1'000; ///< of one package
} // namespace ventcel::limits
