#pragma once

#include <ventcel/schwarz/audit.h>
#include <ventcel/schwarz/exchange.h>
#include <ventcel/schwarz/recorder.h>
#include <ventcel/schwarz/state.h>

#include <map>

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

  /// What an interface has made in a window, where the two sides' fluxes do not cancel.
  struct InterfaceBalance
  {
    /// The mass up to some times, evenly spread, at which the sides' steps can be compared. The last is the end.
    std::vector<double> masses;
    double energy = 0; ///< see Turnover; zero with equal steps
  };

  /// How a point's value is held within the bounds of the data.
  enum class PointBounds
  {
    none,
    always,
    with_its_cell ///< except on a side on which the cell's own c is clearly beyond them
  };

  /// What all species of a run share. It must outlive their solvers.
  struct SolverContext
  {
    const SubdomainGraph &graph;
    const Columns &columns;
    const Communicator &communicator;
    TimeScheme scheme;
    LinearSolver linear_solver = LinearSolver::panels;
    PointBounds point_bounds = PointBounds::none;
    std::size_t n_cells = 0;   ///< of all subdomains
    std::size_t n_windows = 1; ///< of the run, which share the allowed error in mass

    /// Whether a round is not affine in the interface data, which rules out lanes and GMRES.
    bool is_nonlinear = false;
  };

  /// Where the iteration of the nonlinear reactions has failed.
  struct ReactionFailure
  {
    double time = 0; ///< at the end of the step
    unsigned int subdomain = 0;
    unsigned int cell = 0; ///< in it
  };

  /// What the states of all ranks hold.
  Turnover turnover_of(const std::vector<Subdomain> &subdomains, const std::vector<SubdomainState> &states,
                       std::size_t n_subdomains, const Communicator &communicator);

  /// One species on this rank's subdomains: their factors and their exchange. All ranks call it together.
  class SpeciesSolver
  {
  public:
    /// The subdomains must outlive this object. Whatever the data, c stays under `solubility`.
    SpeciesSolver(const std::vector<Subdomain> &local_subdomains, const SolverContext &shared,
                  double solubility = HUGE_VAL);

    /// It gains `yield` times what a parent loses by decay. The parent must enter each period first.
    void descend_from(const SpeciesSolver &parent, double yield);

    /// Factors each matrix that differs from the one before. `step_lengths` and `window_steps` are for every subdomain.
    void enter_period(const std::vector<double> &step_lengths, const std::vector<unsigned int> &window_steps,
                      const std::vector<InterfaceConditions> &conditions);

    // Of the last recorded round.

    /// `zeta` are its interface data.
    std::vector<SubdomainState> final_states(const double *zeta) const;

    /// Adds what it has been given to what came `before`.
    Turnover turnover(const Turnover &before) const;

    std::vector<InterfaceBalance> balances() const;

    /// For each of these times, a row of measurements, with sums from the window's start.
    std::vector<double> rows(const std::vector<double> &times) const;

    /// For each of these times, the bounds that the data of all subdomains have set on c since t = 0.
    std::vector<ValueRange> bounds(const std::vector<double> &times) const;

    /// The first in time.
    std::optional<ReactionFailure> failure() const;

    /// Of the cells' values.
    ValueRange extremes() const;

    /// The L2 norm of c at the window's end.
    double final_norm() const;

    const std::vector<Subdomain> &subdomains;
    std::vector<std::unique_ptr<Worker>> workers;
    std::optional<Exchange> exchange;

  private:
    void add_own_rows(const std::vector<double> &times, std::vector<double> &values) const;
    void hold_points_in_bounds(const std::vector<double> &times, std::vector<double> &values) const;

    const SolverContext &context;
    const double ceiling;
    std::vector<std::pair<const SpeciesSolver *, double>> parents; ///< with their yields

    // For the period.
    std::vector<std::pair<double, std::vector<LinkConditions>>> factored; ///< each worker's step and conditions
    std::vector<unsigned int> steps;
    std::size_t n_interfaces = 0;
  };
} // namespace ventcel
