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

  Convergence::Convergence(const Goal &to_reach, Report on_iteration)
    : goal(to_reach)
    , report(std::move(on_iteration))
  {
  }

  void Convergence::add(const RoundNorms &norms)
  {
    VENTCEL_ASSERT(remaining_rounds() > 0, "no round follows the last one allowed");
    if (residuals.empty())
      reference =
        std::max(norms.change, std::clamp(least_residual / goal.tolerance, 1. / goal.n_windows, 1.) * norms.size);
    residuals.push_back(norms.change == 0 ? 0 : norms.change / reference);
    last = norms;
    if (report && residuals.size() > 1)
      report(iterations(), residuals.back());
  }

  void Convergence::add(const double residual)
  {
    add({residual, looked.size, looked.change > 0 ? looked.doubt * (residual / looked.change) : 0});
  }

  void Convergence::look(const RoundNorms &norms)
  {
    // A residual that was expected to pass, but has not even halved since the last look, is round-off.
    if (converged())
      residual_stays = looked.change <= goal.tolerance * reference && !(norms.change < looked.change / 2);
    looked = norms;
    last.doubt = norms.doubt;
  }

  double Convergence::allowed_doubt() const
  {
    // The error is the residual times a condition number, and that goes with the square of GMRES's iterations.
    const double slowness = std::max(double(residuals.size()) / 30, 1.);
    return std::max(10 * goal.tolerance / (slowness * slowness), least_doubt);
  }

  bool Convergence::accepts(const RoundNorms &norms) const
  {
    return norms.change <= goal.tolerance * reference && norms.doubt <= allowed_doubt();
  }

  bool Convergence::at_round_off() const
  {
    return last.change <= goal.tolerance * reference && (residual_stays || last.change <= round_off * last.size);
  }

  bool Convergence::converged() const
  {

    return !residuals.empty() && (accepts(last) || (at_round_off() && last.doubt <= unavoidable_doubt));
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
    const double excess = std::max(residuals.back() / goal.tolerance, last.doubt / allowed_doubt());
    const double factor = rate(n_iterations);
    return factor < 1 ? std::max(std::ceil(-std::log(excess) / std::log(factor)), 0.) : HUGE_VAL;
  }
} // namespace ventcel
