#pragma once

#include <cstddef>

/// The largest input that is read. The limits on the case itself are in base/limits.h.
namespace ventcel::limits
{
  constexpr std::size_t case_bytes = std::size_t(16) << 20; ///< a case file together with its includes
  constexpr std::size_t mesh_bytes = std::size_t(1) << 30;
  constexpr std::size_t include_depth = 16;
  constexpr std::size_t included_files = 1'000;
  constexpr std::size_t named_sections = 10'000;
  constexpr std::size_t name_length = 200;       ///< of a material or a boundary, in bytes
  constexpr std::size_t formula_length = 10'000; ///< in bytes
} // namespace ventcel::limits
