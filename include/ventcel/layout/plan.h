#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/site/media.h>

namespace ventcel
{
  /// The layouts that a run may take.
  struct Plan
  {
    Layout layout;                      ///< as the case gives it, unless its subdomains would serve nothing
    std::optional<Layout> equal_layout; ///< the cheapest for equal steps, where the run may take that
    bool keeps_subdomains = true;       ///< whether `layout` has those of the case
    Warnings warnings = {};             ///< all that are known before the run
  };

  /// It takes the media of the first period, and assembles and writes nothing. Throws InputError.
  template <int dim>
  Plan make_plan(const Site<dim> &site, Media<dim> &media);
} // namespace ventcel
