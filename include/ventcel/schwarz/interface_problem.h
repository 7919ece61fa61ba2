#pragma once

#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/species_solver.h>
#include <ventcel/schwarz/wavefront.h>

namespace ventcel
{
  /// The space-time problem on the interfaces of one window: rounds of subdomain solves, zeta -> S zeta + b.
  /// zeta holds the data of one species after those of another.
  class InterfaceProblem
  {
  public:
    using Vector = Exchange::Vector;

    /// Called from several threads at once.
    using AfterStep = std::function<void(unsigned int worker, unsigned int step)>;

    enum class Round
    {
      linear_part, ///< S alone: no loads, and zero initial values
      recorded,    ///< S zeta + b, and the recorders and audits follow the last round, in case it is the final one
      replayed     ///< the recorders follow, as does the audit of a subdomain without links; nothing is sent
    };

    struct Part
    {
      SpeciesSolver *solver = nullptr;
      const SpeciesState *start = nullptr; ///< at the window's beginning

      // Set by the problem.
      std::size_t offset = 0;        ///< in zeta
      Turnover turnover{};           ///< up to the end of the last recorded round
      std::vector<double> misfits{}; ///< of each interface in the last round; without a solution, its residual
    };

    /// Parents come before their daughters. `n_windows` share the allowed error in mass. The solvers, the states and
    /// the window must outlive this object.
    InterfaceProblem(std::vector<Part> species, const Window &time_window, std::size_t n_windows);

    /// Seeded random data, or else the states' last data on every step.
    Vector guess(bool random) const;

    /// Takes the schedule's rounds, replaces zeta by their result, and gives each round's norms.
    std::vector<RoundNorms> run(const Wavefront &schedule, Round mode, Vector &zeta);

    const std::vector<Part> &parts() const { return all_parts; }
    std::vector<Part> &parts() { return all_parts; }
    std::size_t size() const { return n_values; }

    /// The mass that the interfaces would make in the whole run, if they did so at this rate in each window.
    double mass_over_run(const double rate) const { return rate * (window.end - window.begin) * windows_in_run; }
    double dot(const Vector &a, const Vector &b) const;

    /// Starts a round that passes no data on, so that the caller can look at the solution as it goes.
    void begin_replay();

    /// Takes each subdomain to the end of its step that holds `time`. `after_step` may be empty.
    void replay_until(double time, const Vector &zeta, const AfterStep &after_step);

  private:
    /// Adds a species' share to the squares of the norms, and to the misfit.
    void judge(Part &part, const std::vector<InterfaceChange> &changes, RoundNorms &squares) const;

    void begin(unsigned int width, Round mode);
    void take_phase(const Wavefront &schedule, std::size_t phase, Round mode, const Vector &zeta);

    /// Takes all the stages of one step in each lane, for all species.
    void step(unsigned int worker, const LaneSteps &steps, Round mode, unsigned int last_lane, const Vector &zeta);

    std::vector<Part> all_parts;
    const std::vector<Subdomain> &subdomains; ///< of the first species; all have the same cells
    const Window &window;
    double windows_in_run;
    std::vector<std::vector<SubdomainSolver *>> solvers; ///< for each worker, of all species
    std::size_t n_values = 0;
    std::vector<unsigned int> busy;
    std::vector<unsigned int> replayed_steps;
  };
} // namespace ventcel
