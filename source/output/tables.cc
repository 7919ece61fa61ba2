#include <ventcel/base/text.h>
#include <ventcel/measure/budget.h>
#include <ventcel/output/tables.h>

namespace ventcel
{
  std::string csv_text(const std::string &text)
  {
    if (text.find_first_of(",;\t\"\r\n") == std::string::npos)
      return text;
    std::string quoted = "\"";
    for (const char c : text)
      quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
  }

  std::string csv_line(const std::vector<double> &values)
  {
    std::string line;
    for (const double value : values)
      (line += exact_text(value)) += ',';
    line.back() = '\n';
    return line;
  }

  std::string budget_header(const std::vector<std::string> &names)
  {
    std::string header = "time,mass,source,boundary,decay,interface_defect";
    for (const std::string &name : names)
      header += "," + csv_text(name);
    return header + "\n";
  }

  std::string budget_line(const Columns &columns, const double time, const std::vector<double> &row)
  {
    const MassBudget total = total_budget(columns, row.data());
    std::vector<double> values = {time, total.final, total.source, total.boundary, total.decay, total.interface_defect};
    for (const double value : budget_values(columns, row))
      values.push_back(value);
    return csv_line(values);
  }

  std::string points_header(const OutputSettings &output)
  {
    std::string header = "time";
    for (const std::vector<double> &point : output.points)
    {
      header += ",c at";
      for (const double coordinate : point)
        header += " " + rounded_text(coordinate, 12);
    }
    for (const Observation &observation : output.observations)
      header += "," + csv_text("observation: " + observation.name);
    return header + "\n";
  }

  std::string points_line(const Columns &columns, const double time, const std::vector<double> &row)
  {
    std::vector<double> values = {time};
    values.insert(values.end(), row.begin() + columns.point(0), row.begin() + columns.point(columns.n_points));
    return csv_line(values);
  }

  std::string water_header(const std::vector<NamedValue> &budget)
  {
    std::string header = "period,begin,end";
    for (const NamedValue &part : budget)
      header += "," + csv_text(part.name);
    return header + "\n";
  }

  std::string water_line(const unsigned int period, const double begin, const double end,
                         const std::vector<NamedValue> &budget)
  {
    std::vector<double> values = {begin, end};
    for (const NamedValue &part : budget)
      values.push_back(part.value);
    return std::to_string(period + 1) + "," + csv_line(values);
  }

  std::string iterate_errors_table(const std::vector<double> &errors)
  {
    std::string table = "iteration,error\n";
    for (std::size_t k = 0; k < errors.size(); ++k)
      table += std::to_string(k) + "," + csv_line({errors[k]});
    return table;
  }

  std::string convergence_factors_lines(const unsigned int period, const Coupling &coupling)
  {
    std::string table = period == 0 ? "period,interface,omega,xi_1,xi_2,rho\n" : "";
    for (std::size_t i = 0; i < coupling.factors.size(); ++i)
      for (const FactorSample &mode : coupling.factors[i])
        table += std::to_string(period + 1) + "," + std::to_string(i + 1) + "," +
                 csv_line({mode.omega, mode.xi[0], mode.xi[1], mode.rho});
    return table;
  }
} // namespace ventcel
