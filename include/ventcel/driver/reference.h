#pragma once

#include <ventcel/driver/findings.h>
#include <ventcel/driver/run_options.h>

namespace ventcel
{
  /// Adds the errors against the problem's formulas, or against one domain with Settings::single_domain_steps.
  template <int dim>
  void compare_with_reference(const Site<dim> &site, Media<dim> &media, const RunOptions &options, Findings &found);
} // namespace ventcel
