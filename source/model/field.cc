#include <ventcel/model/field.h>
#include <ventcel/time/time_factor.h>

#include <deal.II/base/function.h>

#include <algorithm>
#include <mutex>

namespace ventcel
{
  namespace
  {
    /// A deal.II function holds its time, and several fields may share one function.
    std::mutex function_time_mutex;
  } // namespace

  template <int dim>
  Field<dim>::Field(const double value)
    : constant_value(value)
  {
  }

  template <int dim>
  Field<dim>::Field(std::shared_ptr<dealii::Function<dim, double>> function, const TimeDependence dependence,
                    const unsigned int component)
    : transient(dependence == TimeDependence::transient)
  {
    if (!function || component >= function->n_components)
      throw std::invalid_argument("ventcel::Field: the function has no component " + std::to_string(component));

    evaluator = [shared = std::move(function), dependence, component](const Points &points, const double time,
                                                                      std::vector<double> &values)
    {
      std::unique_lock lock(function_time_mutex, std::defer_lock);
      if (dependence == TimeDependence::transient)
      {
        lock.lock();
        shared->set_time(time);
      }
      shared->value_list(points, values, component);
    };
  }

  template <int dim>
  Field<dim>::Field(Evaluator function, const TimeDependence dependence)
    : evaluator(std::move(function))
    , transient(dependence == TimeDependence::transient)
  {
  }

  template <int dim>
  Field<dim> Field<dim>::from_table(const std::vector<std::pair<double, double>> &table)
  {
    // levels[k] holds until times[k].
    const auto times = std::make_shared<std::vector<double>>();
    const auto levels = std::make_shared<std::vector<double>>(1, 0.);
    for (std::size_t k = 0; k < table.size(); ++k)
      if (const auto [time, value] = table[k]; k > 0 && !(table[k - 1].first < time))
        throw std::invalid_argument("the times of a table must increase");
      else if (time <= 0)
        levels->back() = value;
      else if (value != levels->back())
      {
        times->push_back(time);
        levels->push_back(value);
      }
    if (times->empty())
      return levels->back();

    const Evaluator look_up = [times, levels](const Points &points, const double time, std::vector<double> &values)
    { values.assign(points.size(), (*levels)[std::lower_bound(times->begin(), times->end(), time) - times->begin()]); };
    Field field(look_up, TimeDependence::transient);
    field.jumps = times;
    field.box_bounds = [in_time = TimeFactor::from_table(table).bounds()](const VariableRanges &box)
    { return in_time(box[3].low, box[3].high); };
    return field;
  }

  template <int dim>
  void Field<dim>::evaluate(const Points &points, const double time, std::vector<double> &values) const
  {
    if (constant_value)
      values.assign(points.size(), *constant_value);
    else
    {
      values.resize(points.size());
      evaluator(points, time, values);
    }
  }

  template class Field<2>;
  template class Field<3>;
} // namespace ventcel
