#pragma once

#include <ventcel/driver/progress.h>
#include <ventcel/time/time_error.h>

namespace ventcel
{
  /// What a pass has found.
  struct Findings
  {
    // For each species.
    std::vector<Results> results;    ///< all but the errors and the seconds
    std::vector<Solution> solutions; ///< at the end time

    bool is_sound = true; ///< whether more steps could cure all that is wrong with it
    double solve_seconds = 0;

    std::vector<std::vector<ComparedPeak>> peaks{}; ///< for each species
    bool needs_shorter_steps = false; ///< whatever the error is: a reaction has failed, or the mass has gone negative
  };

  /// On the media of a window that begins a later period.
  template <int dim>
  void add_warnings(const Equations<dim> &equations, std::size_t window, Warnings &warnings);

  void add_warnings(const WindowSolver &solver, Warnings &warnings);

  /// Judges a finished pass, whose last window had these equations and measures. All ranks call it together.
  template <int dim>
  Findings conclude(const Equations<dim> &equations, Progress progress, const std::vector<WindowMeasures> &last_window,
                    const Warnings &warnings, double solve_seconds);
} // namespace ventcel
