#pragma once

#include <algorithm>

namespace ventcel
{
  /// When any iteration over a window stops. It looks at two numbers:
  ///
  /// - the *residual*, relative as the iteration defines it;
  /// - the *misfit*: the worst interface's residual against the solution itself. A residual alone is not enough, since
  ///   the first may have been huge, and a good conductor that is cut in two can lose mass with almost none.
  struct StoppingRule
  {
    double tolerance = 1e-6;
    unsigned int maximum_iterations = 200;
    unsigned int n_windows = 1; ///< of the period; their errors add up

    /// The error is the residual times a condition number, which goes with the square of the rounds. An iteration that
    /// estimates its error gives no rounds.
    double allowed_misfit(const double n_rounds = 0) const
    {
      const double slowness = std::max(n_rounds / 30, 1.);
      return std::max(10 * tolerance / (slowness * slowness), 1e-7);
    }

    bool accepts(const double residual, const double misfit, const double n_rounds = 0) const
    {
      return residual <= tolerance && misfit <= allowed_misfit(n_rounds);
    }

    /// Where more rounds gain nothing.
    static bool accepts_at_round_off(const double misfit) { return misfit <= 1e-4; }
  };
} // namespace ventcel
