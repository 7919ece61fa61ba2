#include <ventcel/model/reaction_keys.h>
#include <ventcel/site/data_list.h>
#include <ventcel/site/dry_sources.h>
#include <ventcel/site/media.h>

namespace ventcel
{
  template <int dim>
  Media<dim>::Media(const Site<dim> &its_site, const Purpose purpose)
    : site(its_site)
    , latest(site.n_species())
  {
    for (std::size_t k = 0; k < site.n_species(); ++k)
      coefficients_change.push_back(has_changing_coefficients(site.mesh, problem_of(site.problem, k), site.regions));
    if (purpose == Purpose::run || site.water->is_quick())
      return;

    site.water->check(0, site.settings.time.ends.front());
    Flow still;
    still.flows.resize(site.mesh.index({site.mesh.n_cells(), 0}));
    still_water = std::make_shared<const Flow>(std::move(still));
  }

  template <int dim>
  std::shared_ptr<const Medium<dim>> Media<dim>::of(const std::pair<double, double> &period, const std::size_t species)
  {
    const std::shared_ptr<const Flow> flow = still_water ? still_water : site.water->flow(period.first, period.second);
    const Problem<dim> &problem = problem_of(site.problem, species);
    const double middle = (period.first + period.second) / 2;
    const auto make = [&]
    {
      const std::vector<unsigned int> solubilities = solubility_numbers(site.problem);
      std::vector<const Problem<dim> *> isotopes;
      for (std::size_t k = 0; k < site.n_species(); ++k)
        if (solubilities[k] == solubilities[species])
          isotopes.push_back(&problem_of(site.problem, k));
      auto medium = std::make_shared<const Medium<dim>>(site.mesh, problem, site.regions, site.settings.discretization,
                                                        flow, middle, isotopes);
      const double end = site.settings.time.ends.back();
      if (site.problem.refuses_dry_sources && !flow->fillings.empty())
        require_wet_sources(*medium, period.first,
                            site.water->may_change() ? std::max(period.second, std::min(flow->filling_time, end))
                                                     : end);
      return medium;
    };

    if (!latest[species] || latest[species]->flow != flow ||
        latest[species]->holds != holding_materials(problem, middle) ||
        (coefficients_change[species] && latest[species]->time != middle))
      latest[species] = for_species(site.species_name(species), make);
    return latest[species];
  }

  template class Media<2>;
  template class Media<3>;
} // namespace ventcel
