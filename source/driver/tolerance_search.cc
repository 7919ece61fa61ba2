#include <ventcel/base/text.h>
#include <ventcel/driver/tolerance_search.h>
#include <ventcel/layout/step_planning.h>

namespace ventcel
{
  namespace
  {
    std::string schedule_text(const Schedule &schedule, const unsigned int order)
    {
      unsigned long fewest = 0, most = 0;
      for (const std::vector<unsigned int> &steps : schedule.steps)
      {
        fewest += *std::min_element(steps.begin(), steps.end());
        most += *std::max_element(steps.begin(), steps.end());
      }

      const std::size_t n = schedule.ends.size();
      return (fewest < most ? std::to_string(fewest) + " to " : "") + std::to_string(most) + " steps of order " +
             std::to_string(order) + " in " + std::to_string(n) + (n == 1 ? " period" : " periods") +
             (schedule.is_single ? ", the same in all cells." : ".");
    }
  } // namespace

  template <int dim>
  ToleranceSearch<dim>::ToleranceSearch(const Site<dim> &its_site, Media<dim> &media, const Plan &its_plan,
                                        const RunOptions &run_options)
    : site(its_site)
    , plan(its_plan)
    , options(run_options)
  {
    if (const std::optional<double> &tolerance = site.settings.time.tolerance)
    {
      steps.emplace(start_search(site, media, plan));
      options.note("Choosing the steps for a tolerance of " + rounded_text(*tolerance) +
                   ", in place of any given Steps.");
    }
    samples = steps ? steps->choice.samples : sample_plan(site, plan.layout, {});
    if (space_tolerance)
    {
      own_state().pass = 1;
      own_state().degree = *site.settings.discretization.degree;
    }
  }

  template <int dim>
  bool ToleranceSearch<dim>::take_up(SearchState &&saved)
  {
    if (steps && !steps->can_take_up(saved))
      return false;
    own_state() = std::move(saved);
    return true;
  }

  template <int dim>
  Layout ToleranceSearch<dim>::layout() const
  {
    return steps ? scheduled_layout(site, plan, state())
                 : Layout(site, plan.layout.decomposition, plan.layout.timetable, state().degree);
  }

  template <int dim>
  Sampler ToleranceSearch<dim>::begin_pass()
  {
    options.note("Pass " + std::to_string(state().pass) +
                 (space_tolerance ? " at degree " + std::to_string(state().degree) : "") +
                 (steps ? ": " + schedule_text(state().schedule, steps->choice.order(state().schedule)) : "."));
    return {samples, own_state(), site.columns, site.mesh.n_cells(), site.n_species()};
  }

  template <int dim>
  bool ToleranceSearch<dim>::finish_pass(const Findings &found, const Layout &its_layout)
  {
    if (steps && steps->give_up_local_steps(found.is_sound ? found.results.front().rounds : HUGE_VAL))
      return false;
    if (!found.is_sound)
      return !(steps && found.needs_shorter_steps && steps->start_over_with_more_steps());

    SearchState &now = own_state();
    for (std::size_t k = 0; k < found.peaks.size() && now.has_peaks; ++k)
      now.samples[k].peaks = found.peaks[k];

    const bool has_lower_degree = !now.lower_degree.empty();
    if (has_lower_degree)
    {
      mesh_error = space_error();
      now.lower_degree.clear();
      options.note("  estimated error of the mesh " + rounded_text(mesh_error->size, 2));
      if (mesh_error->size <= *space_tolerance)
        return true;
    }
    else if (steps)
    {
      const bool is_met = steps->finish_pass();
      now.time_error = steps->error();
      if (now.time_error)
        options.note("  estimated error " + rounded_text(*now.time_error, 2));
      if (!is_met || (found.needs_shorter_steps && steps->start_over_with_more_steps()))
        return false;
    }

    if (!space_tolerance || now.degree == Discretization::highest_degree ||
        !Layout::if_it_fits(site, its_layout.decomposition, its_layout.timetable, now.degree + 1))
      return true;

    if (steps && has_lower_degree)
      steps->check_again(); // a sharper solution may need more steps
    else
    {
      now.lower_degree = std::exchange(now.samples, {});
      ++now.degree;
      ++now.pass;
    }
    return false;
  }

  template <int dim>
  auto ToleranceSearch<dim>::space_error() const -> SpaceError
  {
    SpaceError error;
    const SearchState &now = state();

    // The tails of a mesh's solution ripple, and every boundary sees some.
    constexpr double faint_rate = 1e-3;
    std::vector<Differences> differences = compare(samples, now.lower_degree, now.samples);
    compare_peaks(samples, now.lower_degree, now.samples, 0, faint_rate, 0, differences);
    error.size = counted_difference(differences);

    std::vector<double> squares(samples.volumes.size());
    for (std::size_t k = 0; k < samples.times.size(); ++k)
    {
      if (!samples.is_output[k])
        continue;
      for (std::size_t species = 0; species < now.samples.size(); ++species)
        if (const Samples &higher = now.samples[species]; higher.largest > 0)
          for (std::size_t i = 0; i < squares.size(); ++i)
            squares[i] += samples.volumes[i] *
                          std::pow((higher.fields[k][i] - now.lower_degree[species].fields[k][i]) / higher.largest, 2);
    }

    error.cell = compared_cells(
      site.mesh.n_cells(), samples.times.size())[std::max_element(squares.begin(), squares.end()) - squares.begin()];
    return error;
  }

  template <int dim>
  void ToleranceSearch<dim>::report(Results &results, const std::size_t species) const
  {
    for (std::size_t i = 0; species < state().samples.size() && i < state().samples[species].peaks.size(); ++i)
      if (state().samples[species].peaks[i].peak.is_at_jump && !std::exchange(results.peaks.at(i).is_at_jump, true))
        results.warnings.push_back(
          "the peak of " + results.peaks[i].name +
          " is not held to the tolerance: that rate jumps where a precipitate appears or runs out.");
    results.time_error = state().time_error;
    if (!state().has_peaks) // the search has not bounded them
      results.peaks.clear();
    if (mesh_error)
      results.space_error = mesh_error->size;
    if (!space_tolerance || (mesh_error && mesh_error->size <= *space_tolerance) ||
        !std::exchange(results.converged, false))
      return;

    results.fault =
      "Discretization/Tolerance is not reached at degree " + std::to_string(state().degree) +
      (state().degree < Discretization::highest_degree ? ", and the memory allows no more. " : ". ") +
      (mesh_error ? "The error may be " + rounded_text(mesh_error->size, 2) + ". Refine the mesh, above all near " +
                      point_text(site.mesh.geometry(mesh_error->cell).centre()) + "."
                  : "Use fewer cells, or more machines.");
  }

  template class ToleranceSearch<2>;
  template class ToleranceSearch<3>;
} // namespace ventcel
