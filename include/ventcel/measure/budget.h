#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/model/results.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

/// The budgets of the solute and of the water.
namespace ventcel
{
  template <int dim>
  Columns make_columns(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                       const OutputSettings &output);

  /// The names of the columns before the interface defect and after the points, such as "mass: clay" and "well: W".
  /// A user's name always follows a word of ours, so that no spreadsheet takes it for a formula or a date.
  template <int dim>
  std::vector<std::string> budget_names(const Problem<dim> &problem, const Columns &columns);

  /// Those columns of a row, which may lack the transfers.
  std::vector<double> budget_values(const Columns &columns, const std::vector<double> &row);

  template <int dim>
  std::vector<NamedValue> named_budget(const Problem<dim> &problem, const Columns &columns,
                                       const std::vector<double> &row)
  {
    const std::vector<std::string> names = budget_names(problem, columns);
    std::vector<NamedValue> terms;
    for (const double value : budget_values(columns, row))
      terms.push_back({names[terms.size()], value});
    return terms;
  }

  /// Gives a subdomain the rates of what passes between materials. Each face is measured from one of its sides.
  template <int dim>
  void add_transfers(Subdomain &subdomain, const Medium<dim> &medium, const Decomposition &decomposition,
                     const Columns &columns);

  /// The sums over all parts in a row of measurements. `initial` stays zero.
  MassBudget total_budget(const Columns &columns, const double *row);

  /// The water that enters in unit time through each boundary, material and well, under the name of its section.
  template <int dim>
  std::vector<NamedValue> water_budget(const Medium<dim> &medium);
} // namespace ventcel
