#pragma once

#include <ventcel/model/coupling.h>
#include <ventcel/schwarz/columns.h>

/// The lines of the CSV files.
namespace ventcel
{
  /// Numbers with all their digits.
  std::string csv_line(const std::vector<double> &values);

  /// A user's name always follows a word of ours, so that no spreadsheet takes it for a formula or a date.
  std::string budget_header(const std::vector<std::string> &materials, const std::vector<std::string> &boundaries);
  std::string budget_line(const Columns &columns, double time, const double *row);

  std::string points_header(const std::vector<std::vector<double>> &points);
  std::string points_line(const Columns &columns, double time, const double *row);

  /// The sums over all materials and boundaries in a row of measurements. `initial` stays zero.
  MassBudget total_budget(const Columns &columns, const double *row);

  std::string iterate_errors_table(const std::vector<double> &errors);

  /// rho for each interface and mode in one period, counted from 0. The first brings the header.
  std::string convergence_factors_lines(unsigned int period, const Coupling &coupling);
} // namespace ventcel
