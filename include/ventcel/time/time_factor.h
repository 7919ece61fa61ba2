#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace ventcel
{
  /// A function of time alone that multiplies a source or a boundary value.
  class TimeFactor
  {
  public:
    /// Pairs of a time and the value that holds from then on.
    using Table = std::vector<std::pair<double, double>>;

    /// A constant.
    TimeFactor(double value = 1);

    /// A function, taken at the end of each step, or at the time of each stage. It may be called from several threads
    /// at once.
    static TimeFactor from_function(std::function<double(double)> function);

    /// A piecewise constant table, zero before its first time, averaged exactly over each step.
    /// Throws std::invalid_argument unless the times increase.
    static TimeFactor from_table(Table table);

    /// The value used on the step (begin, end].
    double on_step(const double begin, const double end) const { return on_stage(begin, end, end); }

    /// The value used on its stage at `time`. A table gives its mean over the whole step to every stage.
    double on_stage(double begin, double end, double time) const;

    /// Null unless it was made from a table.
    const Table *table() const { return rows.get(); }

    bool is_constant() const { return !rows && !of_time; }

  private:
    // Copies share these.
    std::shared_ptr<const std::function<double(double)>> of_time;
    std::shared_ptr<const Table> rows;
    double constant;
  };
} // namespace ventcel
