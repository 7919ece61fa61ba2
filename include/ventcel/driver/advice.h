#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/measure/trust.h>

namespace ventcel
{
  /// Says what a breach of a rule is, where it is, and what cures it.
  template <int dim>
  std::string advice(const Breach &breach, const Tally &tally, const Ending &ending, const Site<dim> &site,
                     const Layout &layout);
} // namespace ventcel
