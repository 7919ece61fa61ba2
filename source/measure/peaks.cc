#include <ventcel/base/words.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/peaks.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  template <int dim>
  std::vector<PeakCurve> peak_curves(const Problem<dim> &problem, const Settings &settings, const Columns &columns)
  {
    const auto has_pole = [&](const SpanBounds &bounds)
    { return bounds && !bounds(0, settings.time.ends.back()).is_known(); };
    const auto brings_pole = [&](const Field<dim> &value, const TimeFactor &factor)
    { return has_pole(value.bounds_in_time()) || has_pole(factor.bounds()); };

    std::vector<PeakCurve> curves;
    const auto add_each = [&](const char *kind, const auto &parts, unsigned int column, const auto &may_be_infinite)
    {
      for (const auto &part : parts)
        curves.push_back({section_name(kind, part.name), column++, may_be_infinite(part)});
    };
    add_each("Observation", settings.output.observations, columns.point(settings.output.points.size()),
             [](const Observation &) { return false; });
    add_each("Boundary", problem.boundaries, columns.boundary(0),
             [&](const Boundary<dim> &boundary)
             { return boundary.type == BoundaryType::concentration || brings_pole(boundary.value, boundary.factor); });
    add_each("Well", problem.wells, columns.well(0),
             [&](const Well<dim> &well) { return brings_pole(well.value, well.factor); });
    add_each("Package", problem.packages, columns.package(0),
             [&](const Package<dim> &package) { return brings_pole(package.value.value_or(0.), package.factor); });

    const auto material = [&](const unsigned int m) { return shown_name(problem.materials[m].name); };
    for (const Columns::Pair &pair : columns.touching_materials)
      curves.push_back({"Transfer " + material(pair[0]) + " -> " + material(pair[1]), columns.transfer(pair)});
    return curves;
  }

  PeakWatch PeakWatch::of(const std::vector<PeakCurve> &curves, const Columns &columns)
  {
    std::vector<PeakFinder> of_one;
    of_one.reserve(curves.size());
    for (const PeakCurve &curve : curves)
      of_one.push_back({columns.adds_up(curve.column)});
    return {std::vector(columns.n_species, of_one)};
  }

  RowSink PeakWatch::following(const std::size_t species, const std::vector<PeakCurve> &curves, const Window &window,
                               const bool ends_period, RowSink next)
  {
    if (finders.empty())
      return next;
    const TimeGrid coarsest{window.begin, window.end, *std::min_element(window.steps.begin(), window.steps.end())};
    return [&own = finders.at(species), &curves, coarsest, ends_period,
            next = std::move(next)](const double time, const std::vector<double> &row)
    {
      const double position = coarsest.position(time);
      const bool ends_all_steps = std::abs(position - std::round(position)) < 1e-6;
      const bool is_last = ends_all_steps && std::round(position) == coarsest.n_steps;
      for (std::size_t i = 0; i < curves.size(); ++i)
        own.at(i).add(time, row[curves[i].column], ends_all_steps, ends_period && is_last);
      next(time, row);
    };
  }

  std::vector<ComparedPeak> PeakWatch::peaks(const std::size_t species, const std::vector<PeakCurve> &curves,
                                             const Tally &tally, const double turnover, const ValueRange &bounds) const
  {
    std::vector<ComparedPeak> list;
    if (finders.empty())
      return list;

    for (const PeakFinder &finder : finders[species])
    {
      Peak peak = finder.peak();
      peak.is_at_jump = peak.is_at_jump && curves.at(list.size()).may_be_infinite;
      if (!finder.is_rate)
        peak.value = bounds.clip(peak.value);
      const double share =
        finder.is_rate ? finder.passed / turnover : std::abs(peak.value) / std::max(tally.maximum, -tally.minimum);
      list.push_back({peak, finder.is_rate, std::isfinite(share) ? share : 0});
    }
    return list;
  }

  std::vector<PeakResult> peak_results(const std::vector<PeakCurve> &curves, const std::vector<ComparedPeak> &peaks)
  {
    std::vector<PeakResult> results;
    for (const auto &[peak, is_rate, share] : peaks)
    {
      const int sign = !is_rate ? 0 : peak.value < 0 ? -1 : 1;
      results.push_back(
        {curves[results.size()].name, is_rate ? std::abs(peak.value) : peak.value, peak.time, sign, peak.is_at_jump});
    }
    return results;
  }

  template std::vector<PeakCurve> peak_curves(const Problem<2> &, const Settings &, const Columns &);
  template std::vector<PeakCurve> peak_curves(const Problem<3> &, const Settings &, const Columns &);
} // namespace ventcel
