#include <ventcel/base/input_error.h>
#include <ventcel/model/field_values.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    template <int dim>
    std::vector<Field<dim>> components(const Value &value, const TimeDependence allowed)
    {
      std::vector<Field<dim>> fields;
      for (const Value &item : value.items(';'))
        fields.push_back(to_field<dim>(item.formula({dim, allowed == TimeDependence::transient})));
      return fields;
    }
  } // namespace

  template <int dim>
  Field<dim> to_field(const Formula &formula)
  {
    if (const std::optional<double> constant = formula.constant())
      return *constant;

    typename Field<dim>::Evaluator evaluator =
      [formula](const typename Field<dim>::Points &points, const double time, std::vector<double> &values)
    {
      Formula::Evaluator evaluate(formula);
      if (!formula.depends_on_space())
        std::fill(values.begin(), values.end(), evaluate({}, time));
      else
        for (std::size_t i = 0; i < points.size(); ++i)
          values[i] = evaluate({points[i][0], points[i][1], dim == 3 ? points[i][dim - 1] : 0}, time);
    };
    Field<dim> field(std::move(evaluator),
                     formula.depends_on_time() ? TimeDependence::transient : TimeDependence::steady);
    field.set_bounds([range = std::make_shared<const FormulaRange>(formula.range())](const VariableRanges &box)
                     { return range->over(box); });
    return field;
  }

  template <int dim>
  Field<dim> steady_field(const Value &value)
  {
    return to_field<dim>(value.formula({dim, false}));
  }

  template <int dim>
  Field<dim> condition_field(const Value &value)
  {
    const Formula formula = value.formula({dim, false});
    Field<dim> field = to_field<dim>(formula);
    if (field.bounds())
      field.set_zero_test(
        [range = formula.range()](const dealii::Point<dim> &lower, const dealii::Point<dim> &upper)
        {
          VariableRanges box = {{{}, {}, {0, 0}, {0, 0}}};
          for (unsigned int d = 0; d < dim; ++d)
            box[d] = {lower[d], upper[d]};
          return range.is_zero_in(box);
        });
    return field;
  }

  template <int dim>
  Field<dim> transient_field(const Value &value)
  {
    return to_field<dim>(value.formula({dim, true}));
  }

  template <int dim>
  Field<dim> period_field(const Value &value)
  {
    const std::optional<TimeFactor::Table> table = value.table();
    return table ? Field<dim>::from_table(*table) : transient_field<dim>(value);
  }

  template <int dim>
  Field<dim> level_field(const Value &value)
  {
    if (const std::optional<TimeFactor::Table> table = value.table(); table && table->front().first > 0)
      throw InputError("the table gives no value before its first time. Begin it at t = 0.");
    return period_field<dim>(value);
  }

  template <int dim, TimeDependence allowed>
  std::array<Field<dim>, dim> vector_field(const Value &value)
  {
    const std::vector<Field<dim>> fields = components<dim>(value, allowed);
    if (fields.size() != dim && !(fields.size() == 1 && fields[0].constant() == 0.))
      throw InputError("expected " + std::to_string(dim) + " components, with \";\" between them.");
    std::array<Field<dim>, dim> vector{};
    std::copy(fields.begin(), fields.end(), vector.begin());
    return vector;
  }

  template <int dim, TimeDependence allowed>
  std::vector<Field<dim>> tensor_field(const Value &value)
  {
    std::vector<Field<dim>> fields = components<dim>(value, allowed);
    if (fields.size() != 1 && fields.size() != dim && fields.size() != dim * dim)
      throw InputError("expected 1 (isotropic), " + std::to_string(dim) + " (diagonal) or " +
                       std::to_string(dim * dim) + " entries, with \";\" between them.");
    return fields;
  }

  template Field<2> to_field(const Formula &);
  template Field<3> to_field(const Formula &);
  template Field<2> steady_field(const Value &);
  template Field<3> steady_field(const Value &);
  template Field<2> condition_field(const Value &);
  template Field<3> condition_field(const Value &);
  template Field<2> transient_field(const Value &);
  template Field<3> transient_field(const Value &);
  template Field<2> period_field(const Value &);
  template Field<3> period_field(const Value &);
  template Field<2> level_field(const Value &);
  template Field<3> level_field(const Value &);
  template std::array<Field<2>, 2> vector_field<2, TimeDependence::steady>(const Value &);
  template std::array<Field<3>, 3> vector_field<3, TimeDependence::steady>(const Value &);
  template std::array<Field<2>, 2> vector_field<2, TimeDependence::transient>(const Value &);
  template std::array<Field<3>, 3> vector_field<3, TimeDependence::transient>(const Value &);
  template std::vector<Field<2>> tensor_field<2, TimeDependence::steady>(const Value &);
  template std::vector<Field<2>> tensor_field<2, TimeDependence::transient>(const Value &);
  template std::vector<Field<3>> tensor_field<3, TimeDependence::steady>(const Value &);
  template std::vector<Field<3>> tensor_field<3, TimeDependence::transient>(const Value &);
} // namespace ventcel
