#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/value_range.h>
#include <ventcel/time/time_factor.h>
#include <ventcel/time/time_grid.h>

#include <functional>
#include <vector>

namespace ventcel
{
  /// A source or a boundary value: right-hand sides for some unknowns, times a factor. Loads may overlap.
  struct Load
  {
    unsigned int column = invalid_index; ///< where the budget counts it, if it is a mass per time
    std::vector<unsigned int> unknowns;
    TimeFactor factor;
    std::string factor_key; ///< for messages

    /// One for each unknown, if they do not change.
    std::vector<double> values;

    /// Otherwise: sets them for a time, and gives their `range`.
    std::function<ValueRange(double time, std::vector<double> &values)> evaluate;

    ValueRange range{}; ///< of the data behind `values`: concentrations, or the rates of a source
    bool is_source = false;
    unsigned int n_modes = 1; ///< the unknowns come in groups of so many, each with its mean first

    SpanBounds bounds{}; ///< of the data that `evaluate` takes
    Sampling sampling = Sampling::stage;

    /// At a time in a step. Throws InputError if it is not finite.
    double factor_at(const double begin, const double end, const double time) const
    {
      const double value = factor.on_stage(begin, end, time);
      if (!std::isfinite(value))
        throw InputError(factor_key, "gives " + non_finite_text(value) + " at t = " + rounded_text(time, 8));
      return value;
    }

    /// Whether a formula in t is part of it.
    bool has_formula() const { return evaluate || (!factor.is_constant() && factor.table() == nullptr); }
  };
} // namespace ventcel
