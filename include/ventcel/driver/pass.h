#pragma once

#include <ventcel/driver/audience.h>
#include <ventcel/driver/findings.h>

namespace ventcel
{
  /// Solves all the windows of one layout, or those after a checkpoint. `warnings` are those that are known before.
  /// All ranks call it together.
  template <int dim>
  Findings solve_pass(const Site<dim> &site, Media<dim> &media, const Layout &layout, std::optional<Checkpoint> saved,
                      Warnings warnings, Audience<dim> &audience);
} // namespace ventcel
