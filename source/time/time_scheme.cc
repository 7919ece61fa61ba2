#include <ventcel/time/time_scheme.h>

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>

namespace ventcel
{
  namespace
  {
    /// Tables are printed with about ten digits.
    constexpr double table_accuracy = 1e-9;

    void require_of_table(const bool holds, const std::string &rule)
    {
      if (!holds)
        throw std::invalid_argument("ventcel::TimeScheme: " + rule);
    }
  } // namespace

  TimeScheme::TimeScheme(std::vector<std::vector<double>> table)
    : rows(std::move(table))
  {
    require_of_table(!rows.empty() && rows.size() <= max_stages,
                     "expected from 1 to " + std::to_string(max_stages) + " rows");
    for (unsigned int i = 0; i < rows.size(); ++i)
    {
      require_of_table(rows[i].size() == i + 1, "each row must end on the diagonal");
      require_of_table(gamma() > 0 && std::abs(rows[i][i] - gamma()) <= table_accuracy,
                       "the diagonal must hold one positive number");
      rows[i][i] = gamma();

      const double sum = std::accumulate(rows[i].begin(), rows[i].end(), 0.);
      require_of_table(sum > 0 && sum <= 1 + table_accuracy, "the sum of each row must lie in (0, 1]");
      for (const double earlier : nodes)
        require_of_table(std::abs(sum - earlier) > 1e-3, "the sums of the rows must differ");
      nodes.push_back(sum);
    }

    for (unsigned int power = 0; power <= degree(); ++power)
    {
      double integral = 0;
      for (unsigned int i = 0; i < n_stages(); ++i)
        integral += weight(i) * std::pow(nodes[i], power);
      require_of_table(std::abs(integral - 1. / (power + 1)) <= table_accuracy,
                       "the last row must integrate t^" + std::to_string(power) + " exactly");
    }
    nodes.back() = 1;
  }

  TimeScheme TimeScheme::backward_euler()
  {
    return TimeScheme(std::vector<std::vector<double>>{{1.}});
  }

  TimeScheme TimeScheme::sdirk2()
  {
    const double gamma = 1 - 1 / std::sqrt(2.);
    return TimeScheme({{gamma}, {1 - gamma, gamma}});
  }

  TimeScheme TimeScheme::sdirk4()
  {
    return TimeScheme({{1. / 4},
                       {1. / 2, 1. / 4},
                       {17. / 50, -1. / 25, 1. / 4},
                       {371. / 1360, -137. / 2720, 15. / 544, 1. / 4},
                       {25. / 24, -49. / 48, 125. / 16, -85. / 12, 1. / 4}});
  }
} // namespace ventcel
