#include <ventcel/time/jumps.h>
#include <ventcel/time/smooth_spans.h>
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

    Enclosure table_range(const TimeFactor::Table &table, const double begin, const double end)
    {
      double low = mean(table, begin, begin), high = low;
      const auto is_past = [&](const auto &row) { return row.first <= begin; };
      for (auto row = std::partition_point(table.begin(), table.end(), is_past); row != table.end() && row->first < end;
           ++row)
        std::tie(low, high) = std::pair(std::min(low, row->second), std::max(high, row->second));
      return low < high ? Enclosure{low, high, 1, Enclosure::rough} : Enclosure{low, high};
    }
  } // namespace

  TimeFactor::TimeFactor(const double value)
    : constant(value)
  {
  }

  TimeFactor TimeFactor::from_function(std::function<double(double)> function, SpanBounds bounds)
  {
    TimeFactor factor;
    factor.function_bounds = std::make_shared<const SpanBounds>(bounds ? std::move(bounds) : sampled_bounds(function));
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

  SpanBounds TimeFactor::bounds() const
  {
    return [factor = *this](const double begin, const double end)
    {
      return factor.rows      ? table_range(*factor.rows, begin, end)
             : factor.of_time ? (*factor.function_bounds)(begin, end)
                              : Enclosure{factor.constant, factor.constant};
    };
  }

  double TimeFactor::on_stage(const double begin, const double end, const double time) const
  {
    if (rows)
      return mean(*rows, begin, end);
    return of_time ? value_up_to(*of_time, time) : constant;
  }
} // namespace ventcel
