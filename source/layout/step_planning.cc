#include <ventcel/base/text.h>
#include <ventcel/layout/circulation.h>
#include <ventcel/layout/data_in_time.h>
#include <ventcel/layout/layout_costs.h>
#include <ventcel/layout/step_planning.h>

#include <numeric>
#include <utility>

namespace ventcel
{
  namespace
  {

    /// Enough for two before the piece's first output. Inside the first step, all passes would agree on the start.
    double steps_to_first_output(const Piece &piece, const std::vector<double> &output_times)
    {
      const auto first = std::upper_bound(output_times.begin(), output_times.end(), piece.begin * (1 + 1e-9));
      return first == output_times.end() ? 0 : std::ceil(2 * (piece.end - piece.begin) / (*first - piece.begin));
    }

    /// For each piece, enough to follow the eddies that diffusion has not evened out by its first output or its end.
    template <int dim>
    std::vector<double> steps_for_eddies(const Site<dim> &site, Media<dim> &media, const Timetable &timetable,
                                         const StepChoice &choice)
    {
      const unsigned int order = std::min(choice.schemes.front().degree() + 1, 2U);
      const double dead = 2 - std::log(*site.settings.time.tolerance);
      std::vector<double> counts(choice.pieces.size());
      if (site.problem.flow != FlowModel::given) // water that follows a head never comes back
        return counts;
      for (std::size_t k = 0; k < site.n_species(); ++k)
      {
        std::vector<Eddy> eddies;
        std::shared_ptr<const Medium<dim>> searched;
        for (std::size_t p = 0, period = 0; p < counts.size(); ++p)
        {
          const Piece &piece = choice.pieces[p];
          while (period + 1 < timetable.n_periods() && timetable.span(period).second < (piece.begin + piece.end) / 2)
            ++period;
          if (const auto medium = media.of(timetable.span(period), k); std::exchange(searched, medium) != medium)
            eddies = find_eddies(*medium);
          const double length = piece.end - piece.begin,
                       until_seen = length / std::max(steps_to_first_output(piece, choice.output_times) / 2, 1.);
          for (const Eddy &eddy : eddies)
            if (eddy.damping * until_seen < dead)
              counts[p] = std::max(counts[p], steps_to_follow(eddy, length, order));
        }
      }
      if (const double total = std::accumulate(counts.begin(), counts.end(), 0.); total > 1e6)
        throw InputError("Time/Tolerance", "cannot be reached: following the water that goes round would take over " +
                                             rounded_text(2 * total, 2) + " steps. Give Time/Steps instead" +
                                             (order == 1 ? ", or set Time/Scheme = sdirk2." : "."));
      return counts;
    }

  } // namespace

  template <int dim>
  SamplePlan sample_plan(const Site<dim> &site, const Layout &layout, const std::vector<double> &breaks)
  {
    // An output time that lies within round-off of a break stands for it.
    std::map<double, bool> times;
    for (const double time : layout.timetable.output_times())
      times[time] = true;
    for (const double time : breaks)
      if (times.lower_bound(time * (1 - 1e-9)) == times.upper_bound(time * (1 + 1e-9)))
        times[time] = false;

    SamplePlan samples;
    for (const auto &[time, is_output] : times)
    {
      samples.times.push_back(time);
      samples.is_output.push_back(is_output);
    }
    const Decomposition &decomposition = layout.decomposition;
    samples.n_subdomains = decomposition.size();
    for (const unsigned int cell : compared_cells(site.mesh.n_cells(), times.size()))
    {
      samples.volumes.push_back(site.mesh.geometry(cell).volume());
      samples.subdomain_of_cell.push_back(decomposition.subdomain_of_cell[cell]);
    }
    for (const Probe &probe : site.probes)
      samples.subdomain_of_point.push_back(decomposition.subdomain_of_cell[probe.cell]);
    return samples;
  }

  std::vector<unsigned int> compared_cells(const unsigned int n_cells, const std::size_t n_times)
  {
    // A stride that is no whole number does not follow the rows of a grid.
    const double excess = double(n_cells) * double(n_times) / most_compared_values;
    const double stride = excess <= 1 ? 1 : excess + 0.381966;
    std::vector<unsigned int> cells(std::ceil(n_cells / stride));
    for (std::size_t k = 0; k < cells.size(); ++k)
      cells[k] = std::min<unsigned int>(double(k) * stride, n_cells - 1);
    return cells;
  }

  template <int dim>
  StepSearch start_search(const Site<dim> &site, Media<dim> &media, const Plan &plan)
  {
    const TimeSettings &time = site.settings.time;
    const DataInTime data(site);

    // A flow that is a formula in t gives each period its mean, so other periods would be another case.
    const bool keeps_periods = site.flow_source().changes_steadily();
    const std::vector<double> breaks = keeps_periods ? time.ends : data.breaks(time.ends);

    StepChoice choice;
    choice.output_times = plan.layout.timetable.output_times();
    choice.pieces = cut_into_pieces(breaks, keeps_periods ? std::vector<double>() : choice.output_times);
    choice.samples = sample_plan(site, plan.layout, breaks);
    if (plan.keeps_subdomains)
      choice.costs.local = subdomain_costs(site, plan.layout.decomposition);
    if (plan.equal_layout)
      choice.costs.equal = subdomain_costs(site, plan.equal_layout->decomposition);
    choice.schemes = schemes_to_choose_from(time);
    choice.may_add_periods = !keeps_periods;
    choice.has_sudden_reactions = !site.problem.solubilities.empty();
    choice.windows = time.windows;
    choice.may_be_stepwise = couples_automatically(site.settings);

    std::vector<double> counts = steps_for_eddies(site, media, plan.layout.timetable, choice);
    for (std::size_t p = 0; p < counts.size(); ++p)
    {
      const Piece &piece = choice.pieces[p];
      counts[p] = std::max<double>({counts[p], double(data.resolving_steps(piece.begin, piece.end)),
                                    keeps_periods ? steps_to_first_output(piece, choice.output_times) : 0});
    }
    SearchState state;
    state.pass = 1;
    state.schedule = choice.first(counts, *time.tolerance);
    return {std::move(choice), *time.tolerance, std::move(state)};
  }

  std::vector<TimeScheme> schemes_to_choose_from(const TimeSettings &settings)
  {
    return settings.scheme ? std::vector{*settings.scheme} : std::vector{TimeScheme::sdirk2(), TimeScheme::sdirk4()};
  }

  double iteration_tolerance(const Settings &settings, const SearchState &state)
  {
    constexpr double near_round_off = 1e-10;
    const double for_points = settings.time.tolerance.value_or(0) * faintest_point(state.coarser);
    return std::min(settings.schwarz.tolerance, std::max(for_points, near_round_off));
  }

  template <int dim>
  Layout scheduled_layout(const Site<dim> &site, const Plan &plan, const SearchState &state)
  try
  {
    const Schedule &schedule = state.schedule;
    Settings settings = site.settings;
    settings.time.ends = schedule.ends;
    settings.time.scheme = schemes_to_choose_from(settings.time).at(schedule.scheme);
    const Decomposition &parts =
      (schedule.is_single && plan.equal_layout ? *plan.equal_layout : plan.layout).decomposition;
    std::vector<std::vector<unsigned int>> steps = schedule.steps;
    for (std::vector<unsigned int> &period : steps)
      period.resize(parts.size(), period.front());
    Layout layout(site, parts, {settings, std::move(steps)},
                  site.settings.discretization.tolerance ? state.degree : site.settings.discretization.degree);
    layout.iteration_tolerance = iteration_tolerance(settings, state);
    return layout;
  }
  catch (const InputError &error)
  {
    throw InputError("Time/Tolerance", "cannot be reached: " + error.cause());
  }

  template SamplePlan sample_plan(const Site<2> &, const Layout &, const std::vector<double> &);
  template SamplePlan sample_plan(const Site<3> &, const Layout &, const std::vector<double> &);
  template StepSearch start_search(const Site<2> &, Media<2> &, const Plan &);
  template StepSearch start_search(const Site<3> &, Media<3> &, const Plan &);
  template Layout scheduled_layout(const Site<2> &, const Plan &, const SearchState &);
  template Layout scheduled_layout(const Site<3> &, const Plan &, const SearchState &);
} // namespace ventcel
