#pragma once

#include <ventcel/layout/layout.h>
#include <ventcel/model/results.h>
#include <ventcel/site/media.h>

#include <ostream>

/// What the program prints.
namespace ventcel
{
  /// One line on the size of a run.
  template <int dim>
  void print_heading(std::ostream &out, const Site<dim> &site, const Layout &layout);

  void print_processes(std::ostream &out, unsigned int n_ranks, unsigned int n_threads);

  /// For --check: subdomains, steps, Peclet numbers, interfaces, memory, and whether local steps pay.
  template <int dim>
  void print_plan(std::ostream &out, const Site<dim> &site, Media<dim> &media, const Layout &layout);

  void print_results(std::ostream &out, const Results &results, const Settings &settings);
} // namespace ventcel
