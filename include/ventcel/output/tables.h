#pragma once

#include <ventcel/model/coupling.h>
#include <ventcel/model/settings.h>
#include <ventcel/schwarz/columns.h>

/// The lines of the CSV files.
namespace ventcel
{
  /// In quotes, if it needs them.
  std::string csv_text(const std::string &text);

  /// Numbers with all their digits.
  std::string csv_line(const std::vector<double> &values);

  /// `names` are budget_names(). A row may lack the transfers, if its run was begun by a release without them.
  std::string budget_header(const std::vector<std::string> &names);
  std::string budget_line(const Columns &columns, double time, const std::vector<double> &row);

  std::string points_header(const OutputSettings &output);
  std::string points_line(const Columns &columns, double time, const std::vector<double> &row);

  /// For a water_budget(). Periods count from 0 here.
  std::string water_header(const std::vector<NamedValue> &budget);
  std::string water_line(unsigned int period, double begin, double end, const std::vector<NamedValue> &budget);

  std::string iterate_errors_table(const std::vector<double> &errors);

  /// rho for each interface and mode in one period, counted from 0. The first brings the header.
  std::string convergence_factors_lines(unsigned int period, const Coupling &coupling);
} // namespace ventcel
