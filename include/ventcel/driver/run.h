#pragma once

#include <ventcel/driver/run_options.h>
#include <ventcel/layout/plan.h>
#include <ventcel/model/results.h>

namespace ventcel
{
  /// Solves one pass, or under a tolerance as many as it takes. The output folder, if there is one, gets the last.
  template <int dim>
  Results run(const Site<dim> &site, Media<dim> &media, const Plan &plan, const RunOptions &options);
} // namespace ventcel
