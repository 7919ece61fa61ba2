#pragma once

#include <ventcel/schwarz/audit.h>
#include <ventcel/schwarz/convergence.h>
#include <ventcel/schwarz/exchange.h>
#include <ventcel/schwarz/recorder.h>
#include <ventcel/schwarz/wavefront.h>

namespace ventcel
{
  /// A subdomain of this rank, ready to run.
  struct Worker
  {
    Worker(const Subdomain &subdomain, const double step, const unsigned int n_steps,
           const std::vector<LinkConditions> &conditions, const TimeScheme &scheme, const LinearSolver linear_solver,
           const Columns &columns)
      : solver(subdomain, step, n_steps, conditions, scheme, linear_solver)
      , recorder(solver, columns)
      , audit(solver)
    {
    }

    SubdomainSolver solver;
    Recorder recorder;
    Audit audit;
  };

  /// The space-time problem on the interfaces of one window: rounds of subdomain solves, zeta -> S zeta + b.
  class InterfaceProblem
  {
  public:
    using Vector = Exchange::Vector;

    /// Called from several threads at once.
    using AfterStep = std::function<void(unsigned int worker, unsigned int step)>;

    enum class Round
    {
      linear_part, ///< S alone: no loads, and zero initial values
      recorded     ///< S zeta + b, and the recorders and audits follow the last round, in case it is the final one
    };

    /// What came before the window, for the doubt of its rounds.
    struct Past
    {
      Turnover turnover;
      unsigned int n_windows = 1; ///< that share the allowed error in mass
      bool has_data = true;       ///< without, the solution is zero, and no doubt can be measured against it
    };

    /// All references must outlive this object. Workers and states are in the order of the exchange's subdomains.
    InterfaceProblem(const std::vector<std::unique_ptr<Worker>> &local_workers,
                     const std::vector<SubdomainState> &initial_states, const Window &time_window, Exchange &links,
                     const Past &before, const Communicator &ranks);

    /// Takes the schedule's rounds, replaces zeta by their result, and gives each round's norms.
    std::vector<RoundNorms> run(const Wavefront &schedule, Round mode, Vector &zeta);

    /// Of the run so far, up to the end of the last recorded round, over all ranks.
    Turnover turnover() const;

    /// The doubt of each interface in the last recorded round; its residual if there are no data.
    const std::vector<double> &doubts() const { return interface_doubts; }

    std::size_t size() const { return exchange.size(); }
    double dot(const Vector &a, const Vector &b) const { return exchange.dot(a, b); }

    /// Starts a recorded round that passes no data on, so that the caller can look at the solution as it goes.
    void begin_replay();

    /// Takes each subdomain to the end of its step that holds `time`. `after_step` may be empty.
    void replay_until(double time, const Vector &zeta, const AfterStep &after_step);

  private:
    RoundNorms judge(const std::vector<InterfaceChange> &changes, const Turnover &scale);
    void begin(unsigned int width, Round mode);

    /// Takes all the stages of one step in each lane. A replay `sends` nothing.
    void step(unsigned int worker, const LaneSteps &steps, Round mode, unsigned int last_lane, const Vector &zeta,
              bool sends);

    const std::vector<std::unique_ptr<Worker>> &workers;
    const std::vector<SubdomainState> &states;
    const Window &window;
    Exchange &exchange;
    Past past;
    const Communicator &communicator;
    std::vector<double> interface_doubts;
    std::vector<unsigned int> replayed_steps;
  };
} // namespace ventcel
