#pragma once

#include <ventcel/base/enclosure.h>

#include <deal.II/base/point.h>

#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace dealii
{
  template <int dim, typename Number>
  class Function;
}

namespace ventcel
{
  /// Whether a function changes in time. One that does not is evaluated only once.
  enum class TimeDependence
  {
    steady,
    transient
  };

  /// A scalar function of space, and perhaps of time. It may be evaluated from several threads at once.
  template <int dim>
  class Field
  {
  public:
    using Points = std::vector<dealii::Point<dim>>;

    /// Sets `values`, which has the size of `points`.
    using Evaluator = std::function<void(const Points &points, double time, std::vector<double> &values)>;

    /// A constant.
    Field(double value = 0);

    /// One component of a deal.II function. If it is transient, its time is set before each use.
    Field(std::shared_ptr<dealii::Function<dim, double>> function, TimeDependence dependence,
          unsigned int component = 0);

    /// A function that handles many points in one call.
    Field(Evaluator function, TimeDependence dependence);

    /// A callable `f(point)`, or `f(point, time)`.
    template <typename F, typename = std::enable_if_t<std::is_invocable_v<F, dealii::Point<dim>> ||
                                                      std::is_invocable_v<F, dealii::Point<dim>, double>>>
    Field(F function)
      : transient(!std::is_invocable_v<F, dealii::Point<dim>>)
    {
      evaluator = [function](const Points &points, [[maybe_unused]] const double time, std::vector<double> &values)
      {
        for (std::size_t i = 0; i < points.size(); ++i)
          if constexpr (std::is_invocable_v<F, dealii::Point<dim>>)
            values[i] = function(points[i]);
          else
            values[i] = function(points[i], time);
      };
    }

    /// The same everywhere, and piecewise constant in time: pairs of a time and the value that holds after it, with
    /// zero before the first. Throws std::invalid_argument unless the times increase.
    static Field from_table(const std::vector<std::pair<double, double>> &table);

    /// Tells whether a field is surely zero in the box between two corners. It may always answer false.
    using ZeroTest = std::function<bool(const dealii::Point<dim> &lower, const dealii::Point<dim> &upper)>;

    /// Spares a Material::where from being evaluated on every cell, which counts if there are thousands of materials.
    void set_zero_test(ZeroTest test) { zero_test = std::make_shared<const ZeroTest>(std::move(test)); }

    bool is_zero_in(const dealii::Point<dim> &lower, const dealii::Point<dim> &upper) const
    {
      return zero_test && (*zero_test)(lower, upper);
    }

    /// With these, a source or a value is integrated rightly even where it is smaller than a cell or shorter than a
    /// step.
    /// A formula has them.
    void set_bounds(BoxBounds function) { box_bounds = std::move(function); }
    const BoxBounds &bounds() const { return box_bounds; }

    /// The same over all the places where it acts. A run sets them on its own copy.
    void set_bounds_in_time(SpanBounds function) { span_bounds = std::move(function); }
    const SpanBounds &bounds_in_time() const { return span_bounds; }

    /// Resizes and fills `values`.
    void evaluate(const Points &points, double time, std::vector<double> &values) const;

    /// The value, if the field was given as a constant.
    std::optional<double> constant() const { return constant_value; }

    bool depends_on_time() const { return transient; }

    /// The times at which a table's value changes.
    std::vector<double> jump_times() const { return jumps ? *jumps : std::vector<double>(); }

  private:
    Evaluator evaluator;
    BoxBounds box_bounds;
    SpanBounds span_bounds;
    std::optional<double> constant_value;
    bool transient = false;
    std::shared_ptr<const ZeroTest> zero_test;
    std::shared_ptr<const std::vector<double>> jumps;
  };
} // namespace ventcel
