#include <ventcel/base/text.h>
#include <ventcel/time/activity.h>

namespace ventcel
{
  namespace
  {
    bool is_instant(const TimeSpan &span)
    {
      return !span.is_smooth() && span.length() <= 1e-12 * span.end;
    }

    /// Gives back the number that was typed.
    double typed_time(const double time)
    {
      return std::stod(rounded_text(time, 12));
    }

    template <typename Size>
    std::vector<Jump> jumps_in(const std::vector<TimeSpan> &spans, const double tolerance, const Size &size_of)
    {
      std::vector<Jump> found;
      for (const TimeSpan &span : spans)
        if (is_instant(span) && size_of(span) > std::min(0.01, tolerance))
          if (const double time = typed_time((span.begin + span.end) / 2);
              found.empty() || time > found.back().time * (1 + 1e-10))
            found.push_back({time, size_of(span)});
      return found;
    }
  } // namespace

  Activity::Activity(const SpanBounds &bounds, const double end, const double relative_tolerance)
    : tolerance(relative_tolerance)
    , spans(smooth_spans(bounds, enclosed_span(bounds, 0, end), 0))
    , integral(integral_of_size(spans))
  {
    // The tip of a pole, as of 1 / sqrt(t), does not set the scale.
    for (const TimeSpan &span : spans)
      if (span.values.is_known() && span.values.swing < Enclosure::rough &&
          span.values.size() * span.length() > 1e-6 * integral)
        largest = std::max(largest, span.values.size());

    found_jumps = jumps_in(spans, tolerance, [this](const TimeSpan &span) { return relative_change(span); });
  }

  std::vector<Jump> Activity::jumps_by_own_size() const
  {
    // Where it rises from zero without a jump, round-off is no jump either.
    return jumps_in(spans, tolerance,
                    [this](const TimeSpan &span) {
                      return span.values.change() / (span.values.size() + (span.values.low > 0 ? 0 : 1e-6 * largest));
                    });
  }

  std::vector<Jump> Activity::corners() const
  {
    return jumps_in(spans, tolerance, [](const TimeSpan &) { return 1.; });
  }

  double Activity::relative_change(const TimeSpan &span) const
  {
    return span.values.change() > 0 ? std::min(span.values.change() / largest, 1.) : 0;
  }

  std::vector<Jump> Activity::wakings() const
  {
    struct Phase
    {
      double begin, end, change;
      bool is_calm;
    };
    std::vector<Phase> phases;
    for (const TimeSpan &span : spans)
    {
      const bool is_calm = relative_change(span) < 0.1 * tolerance;
      if (is_instant(span))
        continue;
      if (phases.empty() || phases.back().is_calm != is_calm)
        phases.push_back({span.begin, span.end, 0, is_calm});
      phases.back().end = span.end;
      phases.back().change = std::max(phases.back().change, relative_change(span));
    }

    std::vector<Jump> list;
    for (std::size_t i = 1; i < phases.size(); ++i)
    {
      const Phase &calm = phases[phases[i].is_calm ? i : i - 1], &stir = phases[phases[i].is_calm ? i - 1 : i];
      if (calm.end - calm.begin > 4 * (stir.end - stir.begin))
        list.push_back({typed_time(phases[i].begin), stir.change});
    }
    return list;
  }

  unsigned int Activity::resolving_steps(const double begin, const double end) const
  {
    constexpr double swing_of_a_step = 2, most_steps = 1e5;

    // The fastest changes are passed over while all that they can bring is negligible.
    std::vector<std::pair<double, double>> rates_and_doubts;
    const auto first =
      std::partition_point(spans.begin(), spans.end(), [&](const TimeSpan &span) { return span.end <= begin; });
    for (auto span = first; span != spans.end() && span->begin < end; ++span)
      if (span->values.is_known() || span->is_smooth())
        rates_and_doubts.emplace_back(span->values.swing / span->length(),
                                      span->values.change() *
                                        (std::min(span->end, end) - std::max(span->begin, begin)));
    std::sort(rates_and_doubts.rbegin(), rates_and_doubts.rend());

    double steps = 1, passed_over = 0;
    for (const auto &[rate, doubt] : rates_and_doubts)
      if (passed_over += doubt; passed_over > 0.3 * tolerance * integral)
        steps = std::max(steps, rate * (end - begin) / swing_of_a_step);

    const auto is_inside = [&](const Jump &jump) { return jump.time > begin && jump.time < end; };
    return std::ceil(
      std::min(std::max<double>(steps, std::count_if(found_jumps.begin(), found_jumps.end(), is_inside)), most_steps));
  }
} // namespace ventcel
