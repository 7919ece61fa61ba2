#pragma once

#include <ventcel/schwarz/stopping_rule.h>

#include <functional>
#include <vector>

namespace ventcel
{
  /// What one round shows about the iterate that it started from.
  struct RoundNorms
  {
    double change =
      0;             ///< the residual: new data less old, as a concentration, in L2 over the interfaces and the window
    double size = 0; ///< the same norm of the new data

    /// The worst interface's residual against the solution itself: as a concentration, or as a mass.
    double misfit = 0;
  };

  /// What the iteration over a window has come to.
  struct IterationOutcome
  {
    bool converged = true;
    unsigned int iterations = 0; ///< rounds after the first

    /// Unless it converged, the iterations that it might need: infinite if it has stalled, and NaN if it has diverged.
    double needed = 0;
  };

  /// The residuals of the iterates of a long window, for its StoppingRule.
  ///
  /// Residuals are relative to the first. After a good guess the first is small already, so it counts as no less
  /// than the size of the data, which is what a zero guess would give, over the number of windows. The errors of all
  /// windows then add up to no more than that of one window from a zero guess.
  class Convergence
  {
  public:
    using Report = std::function<void(unsigned int iteration, double residual)>;

    Convergence(const StoppingRule &to_stop_by, Report on_iteration);

    /// Takes the round on the guess, and then that on each iterate.
    void add(const RoundNorms &norms);

    /// Takes an iterate whose residual is known without a round, as in GMRES. Its misfit is taken to have fallen in
    /// proportion since the last look().
    void add(double residual);

    /// Takes a round that is no iteration: on the guess before add(residual), or on the last iterate after it.
    void look(const RoundNorms &norms);

    bool accepts(const RoundNorms &norms) const;

    bool converged() const;
    bool diverged() const { return !residuals.empty() && !(residuals.back() < 1e30); }

    bool finished() const;
    IterationOutcome outcome() const;

    unsigned int iterations() const { return residuals.empty() ? 0 : residuals.size() - 1; }
    std::size_t remaining_rounds() const { return std::size_t(rule.maximum_iterations) + 1 - residuals.size(); }

    /// The mean factor of the last few iterations, of which there must be one.
    double rate(unsigned int n_iterations = 3) const;

    /// The rounds that reach the rule at that rate.
    double expected_rounds(unsigned int n_iterations = 3) const;

  private:
    double relative(const double change) const { return change == 0 ? 0 : change / reference; }

    /// Whether the residual meets the tolerance, and round-off keeps the misfit from falling.
    bool at_round_off() const;

    StoppingRule rule;
    Report report;
    double reference = 0;
    std::vector<double> residuals;
    RoundNorms last;   ///< of the last iterate
    RoundNorms looked; ///< at the last look
    bool residual_stays = false;
  };
} // namespace ventcel
