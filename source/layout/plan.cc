#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/partition.h>
#include <ventcel/layout/fixed_zones.h>
#include <ventcel/layout/layout_costs.h>
#include <ventcel/layout/plan.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    Plan choose_layouts(const Site<dim> &site, const Medium<dim> &medium)
    {
      const Settings &settings = site.settings;
      Decomposition given = decompose(site, assign_cells(medium, settings));
      Timetable timetable = given_timetable(site, given);

      // A pass of a search has about this many steps in a period.
      const unsigned int usual_steps = settings.time.tolerance ? std::max(32 / timetable.steps()[0][0], 1U) : 1;
      std::vector<std::vector<unsigned int>> counts;
      bool are_equal = true;
      for (const std::vector<unsigned int> &steps : timetable.steps())
      {
        counts.push_back({usual_steps * steps.front()});
        are_equal = are_equal && std::equal(steps.begin() + 1, steps.end(), steps.begin());
      }

      std::optional<Layout> equal;
      if (are_equal && may_choose_layout(settings, site.communicator))
        equal = cheapest_equal_layout(site, given, timetable.with_steps(std::move(counts)));
      if (!equal)
        return {Layout(site, std::move(given), std::move(timetable)), {}};

      if (settings.time.tolerance && given.size() > 1)
        if (std::optional<Layout> local = Layout::if_it_fits(site, std::move(given), std::move(timetable)))
          return {std::move(*local), std::move(equal)};
      return {*equal, equal, false};
    }

    template <int dim>
    bool ignores_given_steps(const Site<dim> &site, const Timetable &timetable)
    {
      for (std::size_t m = 0; m < site.problem.materials.size(); ++m)
        if (site.problem.materials[m].steps.empty() && !site.regions.material_cells[m].empty())
          return false;
      return site.settings.time.steps != TimeSettings().steps && site.settings.time.steps != timetable.steps();
    }
  } // namespace

  template <int dim>
  Plan make_plan(const Site<dim> &site, Media<dim> &media)
  {
    const std::pair<double, double> first_period(0, site.settings.time.ends.front());
    Plan plan = choose_layouts(site, *media.of(first_period));

    plan.warnings = site.warnings;
    for (std::size_t k = 0; k < site.n_species(); ++k)
      plan.warnings.add(medium_warnings(*media.of(first_period, k)), k == 0 ? "" : about_species(site.species_name(k)));
    if (!site.settings.time.tolerance && ignores_given_steps(site, plan.layout.timetable))
      plan.warnings.add("Time/Steps has no effect, because the material of every cell has Steps of its own.");
    return plan;
  }

  template Plan make_plan(const Site<2> &, Media<2> &);
  template Plan make_plan(const Site<3> &, Media<3> &);
} // namespace ventcel
