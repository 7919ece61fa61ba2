#pragma once

#include <ventcel/hybrid/equilibrium.h>
#include <ventcel/hybrid/stepper.h>

#include <map>

namespace ventcel
{
  /// The nonlinear cells of one species, in a stage of length h. Their state is the amount U: what a cell holds per
  /// volume before the stage's zero-order decay. The stage's matrix takes it as
  ///
  ///     U = (w + V) c + b
  ///
  /// with a small matrix V for each cell, which stays as long as the factors do, and an offset b. Whatever b is, a
  /// solve then conserves the mass. It is done when c is also the c(U) of the equilibrium; until then, b -> U - (w + V)
  /// c(U).
  class Amounts
  {
  public:
    /// Those that share a limit, or one species alone.
    using Isotopes = std::vector<Amounts *>;

    static std::size_t memory_per_cell(const unsigned int n_modes) { return 2 * n_modes + 5; }

    /// The cells and the reactions must outlive this object. With a `stage_length` of zero, nothing decays.
    Amounts(const HybridCells &all_cells, const Reactions &their_reactions, double stage_length);
    Amounts(const Amounts &) = delete;

    /// For equilibrate(), where the cells hold other water at that instant than during the window.
    void set_capacities(const std::vector<double> &of_cells);

    /// Brings c and the stores of some states to the equilibrium of their amounts. `states` are the isotopes'.
    static void equilibrate(const Isotopes &isotopes, const std::vector<std::vector<double> *> &states);

    /// The number of offsets.
    std::size_t size() const { return totals.size(); }
    const Reactions &reactions;

    /// A precipitate holds the sum of the isotopes' c, but none of them alone. So the commonest has a second matrix, in
    /// which V is far larger in saturated cells. It corrects the sum, as Newton's method would.
    enum class Matrix
    {
      own,
      of_sum
    };
    bool has_matrix_of_sum() const;

    // V in a matrix, as for HybridCells.
    void add_matrix(Matrix which, unsigned int cell, double *matrix, unsigned int stride) const;
    void add_column_sums(Matrix which, unsigned int cell, double *sums) const;

    /// The stepper must have the stores, and take one lane.
    void attach(Stepper &its_stepper);

    /// Appends V and the last rates to a state, so that a resumed run iterates as the first did.
    void remember(std::vector<double> &state) const;

    /// Takes the rates from a state, and V too unless it has iterated. True if V has changed.
    bool recall(const std::vector<double> &state);

    // The steps of a stage, in their order.

    /// Guesses U from x^, before the stepper forms the right-hand side.
    void predict();

    /// Finds c(U).
    static void find_targets(const Isotopes &isotopes);

    /// Writes c - c(U).
    void find_misfits(double *misfits) const;

    /// Writes U - (w + V) c(U).
    void propose(double *offsets) const;

    /// Adds to the `offsets` of each isotope its share of what brings the sum to the limit. `of_sum` are the factors of
    /// that matrix.
    static void correct_sum(const Isotopes &isotopes, Factorization &of_sum, const std::vector<double *> &offsets);

    /// Gives what the stores of x^ have added to the means.
    double add_to_right_hand_side(const double *offsets);

    /// Finds U from the solve, and fills the stores. By the stage's balance they get `for_stores` in all, as a term of
    /// its equations. That mends the round-off of V c + b, whose terms may be far larger than U.
    void take_solution(const double *offsets, double for_stores);

    /// Sorts the stores into sorbed and precipitated, after the last solve.
    static void finish(const Isotopes &isotopes);

    /// The size that a misfit counts against: the largest c, unless round-off in U hides that at this tolerance.
    double unit(double tolerance) const;

    /// Those of the cells that hold a precipitate.
    ValueRange reached_limits() const;

    /// Any point between two solutions is also one, for some b. This marks the present as the first of the two.
    void mark();

    /// Goes back to a share of the way from the mark to the present point.
    void shorten(double share);

    /// The integral of (c(U) - c) times the change of U since the mark: at the mark, and here. If the transport is
    /// symmetric, it is the slope of a convex function whose minimum is the solution. Once a cell is saturated, the
    /// isotopes count by their sums.
    static std::array<double, 2> slopes_on_way(const Isotopes &isotopes);

    /// Chooses V from the steepest chords of c(U), over `reach` times the largest amount. The stage must be factored
    /// again.
    static void linearize(const Isotopes &isotopes, double reach);

  private:
    /// V on the plane of a cell's mean and of one direction among its other modes, and across that plane.
    struct Slopes
    {
      double mean = 0;
      double mixed = 0;
      double along = 0;
      double across = 0;
      std::array<double, 2> of_sum{}; ///< what Matrix::of_sum adds for the mean, and for each other mode

      double added_to_sum(const unsigned int mode) const { return of_sum[mode == 0 ? 0 : 1]; }
      bool corrects_sum() const { return of_sum[0] > 0 || of_sum[1] > 0; }
    };

    /// result = V c + b
    void add_product(std::size_t i, const double *c, const double *offsets, double *result) const;

    /// |K| (1 / h + k), which turns an amount into a term of the cell's equation.
    double weight(std::size_t i) const;

    double *store(const std::size_t i, const NonlinearCell::Store kind) const
    {
      return stores + reactions.store(i, kind) * n;
    }
    double concentration(std::size_t i, double total) const;
    double mean_amount(std::size_t i) const;
    static double hold_on_slopes(const Isotopes &isotopes, std::size_t i);
    static void hold_slopes(const Isotopes &isotopes, std::size_t i);
    static double share_of_solution(const Isotopes &isotopes, std::size_t member, std::size_t i);
    double sorbed_slope(std::size_t i, unsigned int mode) const;
    double limit_mode(std::size_t i, unsigned int mode) const;
    static const Amounts &keeper_of_sum(const Isotopes &isotopes);
    double largest_soluble_amount() const;
    double take_cell(std::size_t i, const double *offsets, double extra);
    void linearize_cell(std::size_t i, double reach, double typical_amount, double hold);
    void fill_stores(std::size_t i, const double *excess);

    const HybridCells &mesh;
    const unsigned int n; ///< modes
    const double step;
    std::vector<unsigned int> place_of_cell; ///< among the nonlinear ones
    std::map<std::pair<const SorbedAmount *, double>, IsothermTable> tables;

    // For each nonlinear cell.
    std::vector<CellEquilibrium> equilibria;
    std::vector<Slopes> slopes;
    std::vector<double> rhos;
    std::vector<double> flushes;            ///< how often a stage exchanges the cell's water with its neighbours
    std::vector<double> first_precipitates; ///< the means of x^

    // For each of their modes.
    std::vector<double> totals; ///< U
    std::vector<double> directions;
    std::vector<double> starts; ///< the amount of x^
    std::vector<double> rates;  ///< (U - that) / h, in the last stage
    std::vector<double> solved; ///< c
    std::vector<double> targets;
    std::vector<unsigned int> slots;
    std::vector<double> marked_totals;
    std::vector<double> marked_solved;
    std::vector<double> marked_targets;

    Stepper *stepper = nullptr;
    double *stores = nullptr; ///< the first, in the stepper or in a state
    bool has_iterated = false;
  };
} // namespace ventcel
