#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/model/results.h>
#include <ventcel/site/media.h>

namespace ventcel
{
  /// What can be said of a run without factoring anything. The lists are empty if the media skip the flow.
  struct Preview
  {
    std::vector<double> peclet_numbers;      ///< the largest in each subdomain, in the first period
    std::vector<InterfaceResult> interfaces; ///< in the first period

    /// The time of one domain with the finest steps over that of this layout, from the numbers that their solves read.
    double speed_up = 1;
  };

  /// Assembles the first period, and throws the InputError that a run would throw before its first step.
  template <int dim>
  Preview preview(const Site<dim> &site, Media<dim> &media, const Layout &layout);
} // namespace ventcel
