#pragma once

#include <ventcel/schwarz/transmission.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ventcel
{
  /// The conditions that were used on one interface in one period.
  struct InterfaceResult
  {
    InterfaceModel model;
    Transmission transmission;                       ///< the means, where each face has its own
    std::optional<std::array<double, 2>> parameters; ///< p and q, if it belongs to a family
    double convergence_factor = 0;                   ///< the largest over the faces, where each has its own conditions
  };

  /// Each term is summed on its own, and final = initial + source + boundary - decay + interface_defect.
  struct MassBudget
  {
    double initial = 0;
    double source = 0;
    double boundary = 0; ///< counted inward
    double decay = 0;
    double interface_defect = 0; ///< what enters subdomains through interfaces, less what leaves through them
    double final = 0;
  };

  /// The concentrations at OutputSettings::points, at one of the output times.
  struct PointValues
  {
    double time = 0;
    std::vector<double> values;
  };

  /// What was found at one of OutputSettings::observations.
  struct ObservationResult
  {
    std::string name;
    std::optional<double> head; ///< in the last period, if the flow has heads
    std::vector<double> values; ///< c at the output times
  };

  /// One term of a budget.
  struct NamedValue
  {
    std::string name;
    double value = 0;
  };

  /// The largest that a curve has been, at any time of the run.
  struct PeakResult
  {
    std::string name; ///< "Observation well", "Boundary river", "Well W", "Package riv", "Transfer sand -> clay"
    double value = 0; ///< c, or the size of a rate in mass per time
    double time = 0;
    int sign = 0; ///< of a rate: 1 inward or along the arrow, -1 the other way. 0 for an observation

    /// A rate in the first step after the data jump, where the true one may be infinite. No tolerance bounds it.
    bool is_at_jump = false;
  };

  /// What a run found. Most of it is also in `summary.json`.
  struct Results
  {
    /// Whether the result can be trusted: every window converged, and no interface made it grow or made mass beyond
    /// reason. If not, `fault` says why.
    bool converged = true;

    /// Rounds of subdomain solves after the first, until the tolerance was met; the largest over the windows.
    unsigned int iterations = 0;

    unsigned int n_cells = 0;
    unsigned int n_subdomains = 0;
    std::vector<std::vector<unsigned int>> steps;         ///< for each period and subdomain
    std::vector<std::vector<InterfaceResult>> interfaces; ///< for each period and interface

    double setup_seconds = 0;
    double solve_seconds = 0;

    double minimum = 0; ///< of the cell values over all steps
    double maximum = 0;
    MassBudget mass;
    std::vector<PointValues> points;

    /// At the end time, for each active_cell_index(): c, and the mean of u c - D grad c, with z = 0 in two dimensions.
    std::vector<double> concentration;
    std::vector<std::array<double, 3>> flux;

    /// Relative L2 errors at the end time, if there is a reference.
    std::optional<double> concentration_error;
    std::optional<double> flux_error;

    /// With StudySettings::error_equation: the L2 norm of c at the end time, for the guess and each iterate.
    std::vector<double> iterate_errors;

    std::vector<std::string> warnings;

    /// Unless `converged`: what went wrong, in which window and at which interface, and what cures it.
    std::string fault{};

    std::vector<double> period_ends{};
    double steps_per_cell = 0;          ///< the mean over the cells, in the whole run
    std::optional<double> time_error{}; ///< the estimate that TimeSettings::tolerance bounds

    /// The water that enters in unit time in the last period, by section: "Boundary river", "Material sand", "Well W".
    std::vector<NamedValue> water{};

    /// The last row of `budget.csv` after its totals, by column: "mass: sand", "well: W", "transfer: sand -> clay".
    std::vector<NamedValue> budget{};

    std::vector<ObservationResult> observations{};

    /// For each of Problem::species, with its `name`. The members above describe the first, except that `converged`,
    /// `fault` and `warnings` are those of all.
    std::vector<Results> species{};
    std::string name{};

    unsigned int degree = 0; ///< of the faces' polynomials

    /// With the polynomial element: the largest share of the mass that was moved, to bring a reported field within the
    /// bounds of the data.
    std::optional<double> moved_mass{};

    std::optional<double> space_error{}; ///< the estimate that Discretization::tolerance bounds

    double rounds = 1; ///< how often a step was solved, on average

    std::vector<PeakResult> peaks{}; ///< empty in a run that goes on from a checkpoint of format 3 or less
  };
} // namespace ventcel
