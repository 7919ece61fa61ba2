#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/output/checkpoint.h>
#include <ventcel/site/media.h>

namespace ventcel
{
  /// The layout that a saved pass began with, where that is not the `wanted` one. Throws InputError if it cannot be
  /// had.
  template <int dim>
  std::optional<Layout> saved_layout(const Site<dim> &site, Media<dim> &media, const Layout &wanted,
                                     const Checkpoint &saved);
} // namespace ventcel
