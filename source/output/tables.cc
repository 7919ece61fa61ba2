#include <ventcel/base/text.h>
#include <ventcel/output/tables.h>

#include <numeric>

namespace ventcel
{
  namespace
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

    std::string named_columns(const std::string &quantity, const std::vector<std::string> &names)
    {
      std::string text;
      for (const std::string &name : names)
        text += "," + csv_text(quantity + ": " + (name.empty() ? "(default)" : name));
      return text;
    }
  } // namespace

  std::string csv_line(const std::vector<double> &values)
  {
    std::string line;
    for (const double value : values)
      (line += exact_text(value)) += ',';
    line.back() = '\n';
    return line;
  }

  std::string budget_header(const std::vector<std::string> &materials, const std::vector<std::string> &boundaries)
  {
    return "time,mass,source,boundary,decay,interface_defect" + named_columns("mass", materials) +
           named_columns("source", materials) + named_columns("decay", materials) +
           named_columns("boundary", boundaries) + "\n";
  }

  std::string budget_line(const Columns &columns, const double time, const double *row)
  {
    const MassBudget total = total_budget(columns, row);
    std::vector<double> values = {time, total.final, total.source, total.boundary, total.decay, total.interface_defect};
    values.insert(values.end(), row, row + columns.interface_defect());
    return csv_line(values);
  }

  std::string points_header(const std::vector<std::vector<double>> &points)
  {
    std::string header = "time";
    for (const std::vector<double> &point : points)
    {
      header += ",c at";
      for (const double coordinate : point)
        header += " " + rounded_text(coordinate, 12);
    }
    return header + "\n";
  }

  std::string points_line(const Columns &columns, const double time, const double *row)
  {
    std::vector<double> values = {time};
    values.insert(values.end(), row + columns.point(0), row + columns.size());
    return csv_line(values);
  }

  MassBudget total_budget(const Columns &columns, const double *row)
  {
    const auto sum = [&](const unsigned int first, const unsigned int n)
    { return std::accumulate(row + first, row + first + n, 0.); };
    MassBudget total;
    total.final = sum(columns.mass(0), columns.n_materials);
    total.source = sum(columns.source(0), columns.n_materials);
    total.decay = sum(columns.decay(0), columns.n_materials);
    total.boundary = sum(columns.boundary(0), columns.n_boundaries);
    total.interface_defect = row[columns.interface_defect()];
    return total;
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
