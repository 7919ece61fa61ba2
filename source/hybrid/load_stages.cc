#include <ventcel/hybrid/load_stages.h>
#include <ventcel/time/smooth_spans.h>

namespace ventcel
{
  namespace
  {
    /// Beyond it, the values at the stages say little about the step.
    constexpr double widest_followed_swing = 2;

    StageLoad load_at(const Load &load, const double begin, const double end, const double time)
    {
      StageLoad result = {load.factor_at(begin, end, time), {}};
      if (load.evaluate && result.factor != 0)
        result.range = load.evaluate(time, result.values);
      return result;
    }

    void add_load(StageLoad &sum, const double weight, const StageLoad &term)
    {
      sum.range.include(term.factor == 0 ? ValueRange{0, 0} : term.range.times(term.factor));
      if (term.values.empty())
      {
        sum.factor += weight * term.factor;
        return;
      }
      sum.factor = 1;
      sum.values.resize(term.values.size());
      for (std::size_t i = 0; i < term.values.size(); ++i)
        sum.values[i] += weight * term.factor * term.values[i];
    }
  } // namespace

  std::vector<StageLoad> load_stages(const Load &load, const TimeScheme &scheme, const TimeGrid &grid,
                                     const unsigned int step)
  {
    const double begin = grid.time(step), end = grid.time(step + 1);
    const auto at_stage = [&](const unsigned int i)
    { return load_at(load, begin, end, grid.time(step, scheme.node(i))); };
    std::vector<StageLoad> stages(scheme.n_stages());
    if (load.sampling == Sampling::stage)
    {
      for (unsigned int i = 0; i < stages.size(); ++i)
        stages[i] = at_stage(i);
      return stages;
    }

    const SpanBounds bounds = load.evaluate ? product_bounds(load.factor.bounds(), load.bounds) : load.factor.bounds();
    const TimeSpan whole = enclosed_span(bounds, begin, end);
    StageLoad shift;
    for (const auto &[time, weight] : mean_rule(smooth_spans(bounds, whole)))
      add_load(shift, weight, load_at(load, time, time, time));

    if (stages.size() > 1 && whole.values.change() > 0 && whole.values.swing <= widest_followed_swing)
      for (unsigned int i = 0; i < stages.size(); ++i)
      {
        const StageLoad own = at_stage(i);
        add_load(stages[i], 1, own);
        add_load(shift, -scheme.weight(i), own);
      }
    for (StageLoad &stage : stages)
      add_load(stage, 1, shift);
    return stages;
  }
} // namespace ventcel
