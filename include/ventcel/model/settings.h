#pragma once

#include <ventcel/algebra/linear_solver.h>
#include <ventcel/hybrid/discretization.h>
#include <ventcel/schwarz/iteration.h>
#include <ventcel/time/time_factor.h>
#include <ventcel/time/time_scheme.h>

#include <filesystem>
#include <string>
#include <vector>

namespace ventcel
{
  enum class Partition
  {
    given,     ///< by the cells' subdomain_id(), numbered from 0; in a case file, the blocks
    materials, ///< one subdomain for each material that has cells
    single,    ///< one domain, with the largest step count
    graph      ///< by METIS
  };

  struct DecompositionSettings
  {
    Partition partition = Partition::given;
    unsigned int n_parts = 1;   ///< for Partition::graph
    bool may_be_single = false; ///< where equal steps serve, take the cheapest layout instead: often one domain
  };

  /// The run starts at t = 0 and passes through one or several periods.
  struct TimeSettings
  {
    std::vector<double> ends = {1.}; ///< of the periods

    /// `steps[period][subdomain]`. A list of one entry, at either level, serves for all.
    std::vector<std::vector<unsigned int>> steps = {{1}};

    unsigned int windows = 0; ///< in each period; must divide every step count. 0 is automatic

    std::optional<TimeScheme> scheme = {}; ///< if empty: backward Euler, or with a `tolerance`, the cheapest

    /// If set, the run chooses periods and steps itself, and does not use `steps` or Material::steps. It bounds the
    /// error of the time steps at the output times: the field's in L2, over its largest norm, and each point's over its
    /// own peak.
    std::optional<double> tolerance = {};

    Sampling sampling = Sampling::mean;
  };

  /// For Darcy flow. All meet the same water balance.
  enum class FlowSolver
  {
    automatic, ///< multigrid where the direct solve would be slow or large
    direct,    ///< on one rank
    multigrid  ///< Trilinos ML, shared among the ranks
  };

  struct SolverSettings
  {
    LinearSolver linear_solver = LinearSolver::panels;
    unsigned int lanes = 0; ///< the most Gauss-Seidel iterations in flight at once; 0 is automatic
    FlowSolver flow_solver = FlowSolver::automatic;
  };

  /// A point whose concentration and head are reported under a name.
  struct Observation
  {
    std::string name;
    std::vector<double> point; ///< with dim coordinates

    /// In place of `point`: the active_cell_index() of a cell, whose mean is reported.
    std::optional<unsigned int> cell = {};
  };

  struct OutputSettings
  {
    std::filesystem::path directory;         ///< empty writes no files
    std::vector<double> times;               ///< increasing; empty means the end time
    std::vector<std::vector<double>> points; ///< each with dim coordinates
    bool fields = true;                      ///< write VTU files at the output times
    std::vector<Observation> observations = {};
  };

  /// For studies of the iteration itself.
  struct StudySettings
  {
    /// Drop all data, so that each iterate is its own error, and record its L2 norm at the end time.
    bool error_equation = false;

    /// Write each interface's convergence factor over the frequencies.
    bool convergence_factors = false;
  };

  /// How a Problem is solved. The members follow the sections of a case file.
  struct Settings
  {
    DecompositionSettings decomposition;
    TimeSettings time;
    Discretization discretization;
    SchwarzSettings schwarz;
    SolverSettings solver;
    OutputSettings output;
    StudySettings study;

    /// If not empty, errors are measured against one domain with these steps: one number, or one for each period.
    std::vector<unsigned int> single_domain_steps;
  };
} // namespace ventcel
