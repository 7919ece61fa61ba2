#include <ventcel/time/jumps.h>
#include <ventcel/time/time_factor.h>

#include <algorithm>
#include <stdexcept>

namespace ventcel
{
  namespace
  {
    double mean(const TimeFactor::Table &table, const double begin, const double end)
    {
      auto next = std::upper_bound(table.begin(), table.end(), begin,
                                   [](const double time, const auto &row) { return time < row.first; });
      double value = next == table.begin() ? 0 : std::prev(next)->second;
      double time = begin;
      double sum = 0;
      for (; next != table.end() && next->first < end; ++next)
      {
        sum += value * (next->first - time);
        time = next->first;
        value = next->second;
      }
      return time == begin ? value : (sum + value * (end - time)) / (end - begin);
    }
  } // namespace

  TimeFactor::TimeFactor(const double value)
    : constant(value)
  {
  }

  TimeFactor TimeFactor::from_function(std::function<double(double)> function)
  {
    TimeFactor factor;
    factor.of_time = std::make_shared<const std::function<double(double)>>(std::move(function));
    return factor;
  }

  TimeFactor TimeFactor::from_table(Table table)
  {
    const auto out_of_order = [](const auto &row, const auto &next) { return !(row.first < next.first); };
    if (std::adjacent_find(table.begin(), table.end(), out_of_order) != table.end())
      throw std::invalid_argument("the times of a table must increase");

    TimeFactor factor;
    factor.rows = std::make_shared<const Table>(std::move(table));
    return factor;
  }

  double TimeFactor::on_stage(const double begin, const double end, const double time) const
  {
    if (rows)
      return mean(*rows, begin, end);
    return of_time ? value_up_to(*of_time, time) : constant;
  }
} // namespace ventcel
