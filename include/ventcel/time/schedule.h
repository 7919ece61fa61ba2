#pragma once

#include <vector>

namespace ventcel
{
  /// Periods, and the steps in each.
  struct Schedule
  {
    std::vector<double> ends;
    std::vector<std::vector<unsigned int>> steps; ///< for each period: of each subdomain, or of the one domain
    bool is_single = false;                       ///< then all cells share one count, however the run cuts them up
    unsigned int scheme = 0;                      ///< its place among those that a search may take

    double begin(const std::size_t period) const { return period == 0 ? 0 : ends[period - 1]; }

    /// An end belongs to the period after it, but for the last.
    std::size_t period_at(double time) const;
  };

  /// Whether this many windows hold so few of the coarsest steps that they can be coupled step by step.
  bool has_short_windows(const std::vector<unsigned int> &steps, unsigned int n_windows);

  /// For a period with these steps in its subdomains: one for each meeting of all grids, if they meet often, and
  /// else 1. One domain has nothing to couple, and takes windows only so that checkpoints can come between them.
  unsigned int automatic_windows(const std::vector<unsigned int> &steps);

  /// A part of the run that may get steps of its own.
  struct Piece
  {
    double begin = 0;
    double end = 0;
    bool follows_a_break = false; ///< then it is never merged with the one before
  };

  /// Cuts a run at its `breaks`, where the data jump, of which the last is its end. After a break the solution slows
  /// down, and equal steps leave an error of (step / time since then)^2. So it also cuts at the output times at which
  /// that time has grown fourfold, and at those that no few equal steps can meet.
  std::vector<Piece> cut_into_pieces(const std::vector<double> &breaks, const std::vector<double> &output_times);

  /// Whether a few equal steps of a span end on all its output times.
  bool can_meet(double begin, double end, const std::vector<double> &output_times);

  /// The fewest equal steps of a span that end on all its output times, since a value between steps is less accurate.
  /// It is 1 where there are too many times to mind them, and 0 where a few cannot be met.
  unsigned int aligning_steps(double begin, double end, const std::vector<double> &output_times);
} // namespace ventcel
