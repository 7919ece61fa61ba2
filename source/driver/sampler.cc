#include <ventcel/driver/sampler.h>
#include <ventcel/layout/step_planning.h>

namespace ventcel
{
  Sampler::Sampler(const SamplePlan &what, SearchState &search_state, const Columns &all_columns,
                   const unsigned int n_cells, const std::size_t n_species)
    : plan(what)
    , search(search_state)
    , columns(all_columns)
    , cells(compared_cells(n_cells, plan.times.size()))
  {
    search.samples.resize(n_species, {{}, {}, std::vector<double>(columns.n_points), 0});
  }

  bool Sampler::waits_for_break(const double time) const
  {

    const std::size_t next = search.samples.front().fields.size();
    return next < plan.times.size() && !plan.is_output[next] && plan.times[next] <= time * (1 + 1e-12);
  }

  void Sampler::add_sample(const std::size_t species, const std::vector<double> &concentration,
                           const std::vector<double> &row)
  {
    Samples &samples = search.samples[species];
    std::vector<double> &field = samples.fields.emplace_back();
    field.reserve(cells.size());
    for (const unsigned int cell : cells)
      field.push_back(concentration[cell]);
    samples.points.emplace_back(row.begin() + columns.point(0), row.begin() + columns.point(columns.n_points));
  }

  void Sampler::add_row(const std::size_t species, const std::vector<double> &row)
  {
    std::vector<double> &peaks = search.samples[species].point_peaks;
    for (unsigned int p = 0; p < peaks.size(); ++p)
      peaks[p] = std::max(peaks[p], std::abs(row[columns.point(p)]));
  }

  void Sampler::add_extremes(const std::size_t species, const Tally &tally)
  {
    search.samples[species].largest = std::max(tally.maximum, -tally.minimum);
  }
} // namespace ventcel
