#pragma once

#include <ventcel/base/enclosure.h>

#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace ventcel
{
  /// How steps and cells take their sources and boundary values.
  enum class Sampling
  {
    mean, ///< as true means, however short or small the data are
    stage ///< at the times of the stages, and at each cell's Gauss points
  };

  /// A function of time alone that multiplies a source or a boundary value.
  class TimeFactor
  {
  public:
    /// Pairs of a time and the value that holds from then on.
    using Table = std::vector<std::pair<double, double>>;

    /// A constant.
    TimeFactor(double value = 1);

    /// A function, which may be called from several threads at once. Without `bounds`, samples stand in for them, and
    /// may miss a pulse that is shorter than a sixteenth of a step.
    static TimeFactor from_function(std::function<double(double)> function, SpanBounds bounds = {});

    /// A piecewise constant table, zero before its first time, averaged exactly over each step.
    /// Throws std::invalid_argument unless the times increase.
    static TimeFactor from_table(Table table);

    /// The value at the last stage of the step (begin, end].
    double on_step(const double begin, const double end) const { return on_stage(begin, end, end); }

    /// The value at its stage at `time`. A table gives its mean over the whole step to every stage.
    double on_stage(double begin, double end, double time) const;

    /// Null unless it was made from a table.
    const Table *table() const { return rows.get(); }

    SpanBounds bounds() const;

    bool is_constant() const { return !rows && !of_time; }

  private:
    // Copies share these.
    std::shared_ptr<const std::function<double(double)>> of_time;
    std::shared_ptr<const SpanBounds> function_bounds;
    std::shared_ptr<const Table> rows;
    double constant;
  };
} // namespace ventcel
