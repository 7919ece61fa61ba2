#include <ventcel/base/assert.h>
#include <ventcel/schwarz/convergence.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace ventcel
{
  namespace
  {
    /// Windows alone never ask for a smaller residual than this, relative to the data.
    constexpr double least_residual = 1e-11;

    /// A residual below this share of the data is round-off.
    constexpr double round_off = 1e-14;

  } // namespace

  Convergence::Convergence(const StoppingRule &to_stop_by, Report on_iteration)
    : rule(to_stop_by)
    , report(std::move(on_iteration))
  {
  }

  void Convergence::add(const RoundNorms &norms)
  {
    VENTCEL_ASSERT(remaining_rounds() > 0, "no round follows the last one allowed");
    if (residuals.empty())
      reference =
        std::max(norms.change, std::clamp(least_residual / rule.tolerance, 1. / rule.n_windows, 1.) * norms.size);
    residuals.push_back(relative(norms.change));
    last = norms;
    if (report && residuals.size() > 1)
      report(iterations(), residuals.back());
  }

  void Convergence::add(const double residual)
  {
    add({residual, looked.size, looked.change > 0 ? looked.misfit * (residual / looked.change) : 0});
  }

  void Convergence::look(const RoundNorms &norms)
  {
    // A residual that was expected to pass, but has not even halved since the last look, is round-off.
    if (converged())
      residual_stays = relative(looked.change) <= rule.tolerance && !(norms.change < looked.change / 2);
    looked = norms;
    last.misfit = norms.misfit;
  }

  bool Convergence::accepts(const RoundNorms &norms) const
  {
    return rule.accepts(relative(norms.change), norms.misfit, double(residuals.size()));
  }

  bool Convergence::at_round_off() const
  {
    return relative(last.change) <= rule.tolerance && (residual_stays || last.change <= round_off * last.size);
  }

  bool Convergence::converged() const
  {

    return !residuals.empty() && (accepts(last) || (at_round_off() && StoppingRule::accepts_at_round_off(last.misfit)));
  }

  IterationOutcome Convergence::outcome() const
  {
    if (diverged() || remaining_rounds() > 0)
      return {converged(), iterations(), diverged() ? NAN : HUGE_VAL};
    return {converged(), iterations(), iterations() == 0 ? 1 : iterations() + expected_rounds(6)};
  }

  bool Convergence::finished() const
  {
    return !residuals.empty() && (converged() || diverged() || at_round_off() || remaining_rounds() == 0);
  }

  double Convergence::rate(const unsigned int n_iterations) const
  {
    VENTCEL_ASSERT(iterations() > 0, "a rate needs an iteration");
    const unsigned int n = std::min(iterations(), n_iterations);
    return std::pow(residuals.back() / residuals[iterations() - n], 1. / n);
  }

  double Convergence::expected_rounds(const unsigned int n_iterations) const
  {
    const double excess =
      std::max(residuals.back() / rule.tolerance, last.misfit / rule.allowed_misfit(double(residuals.size())));
    const double factor = rate(n_iterations);
    return factor < 1 ? std::max(std::ceil(-std::log(excess) / std::log(factor)), 0.) : HUGE_VAL;
  }
} // namespace ventcel
