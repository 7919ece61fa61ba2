#pragma once

#include <ventcel/model/snapshot.h>

#include <functional>
#include <vector>

namespace ventcel
{
  /// One finished time step of one subdomain, from the converged solution.
  struct Step
  {
    unsigned int subdomain; ///< counted from 0
    double begin;
    double end;
    const std::vector<unsigned int> &cells;   ///< the active_cell_index() of each of its cells
    const std::vector<double> &concentration; ///< the mean of each at `end`, as it was solved
    unsigned int species = 0;                 ///< its place in Problem::species
  };

  /// Functions that a run calls as it goes, one at a time. Any may be left empty.
  struct Observer
  {
    /// After each Schwarz iteration. Windows and iterations count from 1, and the residual is relative to the first.
    std::function<void(std::size_t window, unsigned int iteration, double residual)> on_iteration;

    /// For every step of every subdomain on this rank. Each subdomain's steps come in order; different subdomains'
    /// are interleaved in no fixed order. It costs one more round of solves.
    std::function<void(const Step &step)> on_step;

    /// At each output time, with the (first) concentration for each active_cell_index() of the whole mesh.
    std::function<void(double time, const std::vector<double> &concentration)> on_output;

    /// At each output time, for each species, with all the unknowns of the whole mesh. Under MPI, give it on every rank
    /// or on none.
    std::function<void(const Snapshot &snapshot)> on_snapshot = {};
  };
} // namespace ventcel
