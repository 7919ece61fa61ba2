#pragma once

#include <ventcel/hybrid/amounts.h>
#include <ventcel/hybrid/cell_forms.h>
#include <ventcel/hybrid/immobile_zones.h>
#include <ventcel/hybrid/stage_balance.h>
#include <ventcel/schwarz/ingrowth.h>
#include <ventcel/schwarz/subdomain.h>
#include <ventcel/schwarz/ventcel_operator.h>

namespace ventcel
{
  /// The two directions of a link.
  struct LinkConditions
  {
    Condition imposed; ///< by this subdomain
    Condition sent;    ///< imposed by the neighbour

    bool operator==(const LinkConditions &other) const { return imposed == other.imposed && sent == other.sent; }
  };

  /// Takes the time steps of one subdomain under its transmission conditions, and forms the data for its neighbours.
  ///
  /// The sender applies the receiver's operator: it forms phi + P lambda with exactly the discrete P that the
  /// receiver uses. With equal steps, the fixed point is then the single-domain solution on any decomposition.
  /// Interface data are per area.
  class SubdomainSolver
  {
  public:
    /// Factors the matrix for steps of this length, of which a window has `n_steps`.
    SubdomainSolver(const Subdomain &data, double step, unsigned int n_steps,
                    const std::vector<LinkConditions> &conditions, const TimeScheme &time_scheme, LinearSolver solver);
    SubdomainSolver(const SubdomainSolver &) = delete;

    const Subdomain &subdomain;
    std::vector<Ingrowth> ingrowths;               ///< one for each parent
    std::optional<Amounts> amounts;                ///< if it has nonlinear cells
    std::unique_ptr<Factorization> factors_of_sum; ///< if those have such a matrix

    /// A stage whose nonlinear iteration has failed.
    struct Failure
    {
      double time;
      unsigned int cell; ///< with the largest misfit
    };
    std::optional<Failure> failure; ///< the first since start_lane()

    /// Its loads are the subdomain's.
    Stepper &stepper() { return *stages; }
    const Stepper &stepper() const { return *stages; }

    /// Gives a lane the unknowns of a SubdomainState.
    void start_lane(unsigned int lane, const std::vector<double> &state);

    /// Those that a lane has after a step.
    std::vector<double> state(unsigned int lane) const;

    /// Forms the right-hand side of a stage in each lane, for solve_stage(). `zeta` holds the window's data by link,
    /// then by step, by stage, by face and by mode.
    void load_stage(const LaneSteps &steps, unsigned int stage, const double *zeta);

    /// Adds what the parents have lost in this stage, and solves. Only nonlinear cells need `offsets`: see Amounts.
    void solve(const double *offsets = nullptr);

    /// At which the step of the first lane ends.
    double step_end() const { return stages->time_grid().time(loaded_step + 1); }

    /// After Amounts::linearize().
    void refactor();

    /// The sum of -phi over a link in the last stage. It is taken as zeta - P lambda, because phi itself is a small
    /// difference of large terms where diffusion is fast.
    double link_inflow(unsigned int link, unsigned int lane) const;

    /// The same over all links.
    double interface_inflow(unsigned int lane) const;

    /// The bounds that the data of the last stage set on c.
    ValueRange data_range(unsigned int lane) const;

    /// Sets `outgoing(link)` from the last stage.
    void form_outgoing();

    /// phi + P lambda, at `[(face * n_modes + mode) * width + lane]`.
    const double *outgoing(const unsigned int link) const { return ends[link].outgoing.data(); }

  private:
    struct LinkEnd
    {
      VentcelOperator sent;
      OperatorAction sent_action;
      CellForms fluxes;
      std::vector<unsigned int> slots; ///< of lambda
      std::vector<double> old_lambda;
      std::vector<double> outgoing;
      std::vector<std::pair<unsigned int, double>> imposed_sums; ///< slots, with the column sums of the imposed P
      std::array<double, max_lanes> imposed_data{};              ///< the sum of their right-hand sides
    };

    const double stage_length;
    const std::vector<LinkConditions> link_conditions;
    const LinearSolver linear_solver;
    std::unique_ptr<Stepper> stages;
    unsigned int loaded_step = 0;
    ImmobileZones immobile_zones;
    StageBalance linear_balance; ///< without the nonlinear stores, if there are any
    std::vector<LinkEnd> ends;
    std::vector<std::pair<unsigned int, double>> held_scales; ///< the slots of the supplies, with their rows' scales
  };
} // namespace ventcel
