#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/site/flow_periods.h>
#include <ventcel/time/activity.h>
#include <ventcel/time/period_ends.h>

#include <map>
#include <set>

namespace ventcel
{
  namespace
  {
    /// The distance of a datum from its periods' means, over its size.
    constexpr double most_unsteadiness = 0.1;

    constexpr std::size_t most_flow_periods = 20'000;

    template <int dim>
    bool is_flow_formula(const Datum<dim> &datum)
    {
      return datum.kind != Datum<dim>::Kind::solute && datum.field->depends_on_time() &&
             datum.field->jump_times().empty();
    }

    std::vector<TimeNode> period_rule(const SpanBounds &bounds, const double begin, const double end)
    {
      return bounds ? mean_rule(smooth_spans(bounds, enclosed_span(bounds, begin, end)))
                    : std::vector<TimeNode>{{(begin + end) / 2, 1}};
    }

    template <int dim>
    void evaluate_mean(const Field<dim> &field, const std::vector<TimeNode> &rule,
                       const typename Field<dim>::Points &points, std::vector<double> &means)
    {
      means.assign(points.size(), 0);
      std::vector<double> values;
      for (const auto &[time, weight] : rule)
      {
        field.evaluate(points, time, values);
        for (std::size_t i = 0; i < values.size(); ++i)
          means[i] += weight * values[i];
      }
    }

    /// A datum f in one period. The integrals are over time, of means over its places.
    struct Variation
    {
      double departure = 0; ///< the integral of |f - its mean in time|
      double size = 0;      ///< of |f|
      double low = HUGE_VAL;
      double high = -HUGE_VAL;
      double worst = 0; ///< the largest |f - its mean in time| over that mean, at any place and time
    };

    template <int dim>
    class SampledDatum
    {
    public:
      SampledDatum(const Datum<dim> &of_flow, const Mesh<dim> &mesh)
        : datum(&of_flow)
        , points(datum->centres(mesh, datum->field->constant() ? 1 : 4096))
      {
      }

      Variation over(const double begin, const double end) const
      {
        const std::vector<TimeNode> rule = period_rule(datum->field->bounds_in_time(), begin, end);
        std::vector<double> means, values;
        evaluate_mean(*datum->field, rule, points, means);
        Variation result;
        for (const auto &[time, weight] : rule)
        {
          datum->field->evaluate(points, time, values);
          for (std::size_t i = 0; i < values.size(); ++i)
            if (const double share = weight * (end - begin) / double(points.size()); std::isfinite(means[i]))
              result = {result.departure + share * std::abs(values[i] - means[i]),
                        result.size + share * std::abs(values[i]), std::min(result.low, values[i]),
                        std::max(result.high, values[i]),
                        std::max(result.worst, std::abs(values[i] - means[i]) / (std::abs(means[i]) + datum->least))};
        }
        return result;
      }

      const Datum<dim> *datum;

    private:
      typename Field<dim>::Points points;
    };

    /// What a datum's departure counts against: the largest component of a velocity, and half the range of all heads.
    template <int dim>
    double flow_scale(const Datum<dim> &datum, const std::vector<Datum<dim>> &all, const Mesh<dim> &mesh,
                      const double end)
    {
      const bool is_head = datum.kind == Datum<dim>::Kind::head;
      Variation most;
      for (const Datum<dim> &other : all)
        if (is_head ? other.kind == datum.kind : other.key == datum.key)
        {
          const Variation its = SampledDatum(other, mesh).over(0, end);
          most = {0, std::max(most.size, its.size), std::min(most.low, its.low), std::max(most.high, its.high)};
        }
      return is_head ? (most.high - most.low) / 2 * end : most.size;
    }

    /// Halves the periods that depart most, until the sum is `allowed` or they are too many. For a capacity, the
    /// largest counts in place of the sum.
    template <int dim>
    std::set<double> steadying_ends(const SampledDatum<dim> &datum, std::set<double> ends, const double allowed)
    {
      std::multimap<double, std::pair<double, double>> periods;
      const bool is_capacity = datum.datum->kind == Datum<dim>::Kind::capacity;
      double sum = 0, before = 0;
      const auto add = [&](const double begin, const double end)
      {
        const Variation found = datum.over(begin, end);
        sum += periods.emplace(is_capacity ? found.worst : found.departure, std::pair(begin, end))->first;
      };
      for (const double end : ends)
        add(std::exchange(before, end), end);

      while ((is_capacity ? periods.rbegin()->first : sum) > allowed && ends.size() <= most_flow_periods)
      {
        const auto [departure, span] = *periods.rbegin();
        periods.erase(std::prev(periods.end()));
        sum -= departure;
        const double middle = (span.first + span.second) / 2;
        if (!ends.insert(middle).second)
          break;
        add(span.first, middle);
        add(middle, span.second);
      }
      return ends;
    }

    template <int dim>
    [[noreturn]] void refuse_unsteady(const Datum<dim> &datum, const std::string &cause, const std::set<double> &ends)
    {
      throw InputError(datum.key, cause + (datum.is_coefficient() ? ", but a coefficient" : ", but the flow") +
                                    " is steady within a period. Set Time/Tolerance, which chooses the periods, or " +
                                    ends_setting(ends) + ".");
    }

    /// How far a datum may be from its periods' means, in the measure of steadying_ends().
    template <int dim>
    double allowed_departure(const Datum<dim> &datum, const std::vector<Datum<dim>> &all, const Mesh<dim> &mesh,
                             const TimeSettings &time)
    {
      // Means bring the right water, a little early or late, and the error of that is of second order. A capacity's
      // error shows in the initial amount, and again in c.
      const double tolerance = time.tolerance.value_or(1), end = time.ends.back();
      if (datum.kind == Datum<dim>::Kind::capacity)
        return std::min(most_unsteadiness, tolerance / 2);
      if (datum.kind == Datum<dim>::Kind::coefficient)
        return std::min(most_unsteadiness, tolerance) * SampledDatum(datum, mesh).over(0, end).size;
      return std::min(most_unsteadiness, std::sqrt(tolerance)) * flow_scale(datum, all, mesh, end);
    }
  } // namespace

  template <int dim>
  void fit_periods_to_flow(const Mesh<dim> &mesh, const std::vector<Datum<dim>> &data, TimeSettings &time)
  {
    std::set<double> ends(time.ends.begin(), time.ends.end());
    const auto require_no_more_ends = [&](const Datum<dim> &datum, const std::string &cause)
    {
      if (!time.tolerance && ends.size() > time.ends.size())
        refuse_unsteady(datum, cause, ends);
    };

    // Without a tolerance, the flow checks its own tables.
    for (const Datum<dim> &datum : data)
      if (datum.is_coefficient() || (time.tolerance && datum.kind != Datum<dim>::Kind::solute))
      {
        for (const double jump : datum.field->jump_times())
          add_end(ends, jump);
        require_no_more_ends(datum, "jumps inside a period");
      }

    for (const Datum<dim> &datum : data)
      if (is_flow_formula(datum))
      {
        const Activity activity(datum.field->bounds_in_time(), time.ends.back(), time.tolerance.value_or(0.01));
        for (const Jump &jump : datum.is_coefficient() ? activity.jumps_by_own_size() : activity.jumps())
          add_end(ends, jump.time);
        require_no_more_ends(datum, "jumps inside a period");
      }

    for (const Datum<dim> &datum : data)
      if (is_flow_formula(datum))
      {
        ends = steadying_ends(SampledDatum(datum, mesh), std::move(ends), allowed_departure(datum, data, mesh, time));
        if (ends.size() > std::max(most_flow_periods, time.ends.size()))
          throw InputError(datum.key,
                           "changes so often that over " + std::to_string(most_flow_periods) +
                             " steady periods would have to follow it. Give its mean, or an earlier Time/End.");
        require_no_more_ends(datum, "changes much inside a period");
      }
    time.ends.assign(ends.begin(), ends.end());
  }

  template <int dim>
  void take_period_means(const std::vector<Datum<dim>> &data, const std::vector<double> &ends)
  {
    for (const Datum<dim> &datum : data)
      if (is_flow_formula(datum))
      {
        const auto rules = std::make_shared<std::map<double, std::vector<TimeNode>>>();
        for (std::size_t period = 0; period < ends.size(); ++period)
          (*rules)[period + 1 < ends.size() ? ends[period] : HUGE_VAL] =
            period_rule(datum.field->bounds_in_time(), period == 0 ? 0 : ends[period - 1], ends[period]);

        const typename Field<dim>::Evaluator mean =
          [formula = *datum.field, rules](const typename Field<dim>::Points &points, const double time,
                                          std::vector<double> &values)
        { evaluate_mean(formula, rules->lower_bound(time)->second, points, values); };
        Field<dim> means(mean, TimeDependence::transient);
        if (const BoxBounds &bounds = datum.field->bounds())
          means.set_bounds(
            [bounds, rules](VariableRanges box)
            {
              box[3] = {rules->lower_bound(box[3].low)->second.front().time,
                        rules->lower_bound(box[3].high)->second.back().time};
              return bounds(box);
            });
        *datum.field = std::move(means);
      }
  }

  template void fit_periods_to_flow(const Mesh<2> &, const std::vector<Datum<2>> &, TimeSettings &);
  template void fit_periods_to_flow(const Mesh<3> &, const std::vector<Datum<3>> &, TimeSettings &);
  template void take_period_means(const std::vector<Datum<2>> &, const std::vector<double> &);
  template void take_period_means(const std::vector<Datum<3>> &, const std::vector<double> &);
} // namespace ventcel
