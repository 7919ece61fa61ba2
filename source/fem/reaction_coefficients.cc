#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/model/reaction_keys.h>

namespace ventcel
{
  namespace
  {
    /// Why a function is no isotherm, from samples of c between 1e-20 and 1e20. Empty if it is one.
    std::string fault_of_isotherm(const SorbedAmount &sorbed, const unsigned int samples_per_decade)
    {
      double c = 0, amount = sorbed(0);
      if (amount != 0)
        return "must be 0 at c = 0, but is " + rounded_text(amount, 3);

      const double ratio = std::pow(10., 1. / samples_per_decade);
      for (unsigned int i = 0; i <= 40 * samples_per_decade; ++i)
      {
        const double next_c = i == 0 ? 1e-20 : c * ratio, next = sorbed(next_c);
        if (std::isnan(next))
          return "is not a number at c = " + rounded_text(next_c, 3);
        if (next < amount * (1 - 1e-12))
          return "must rise with c, but falls between c = " + rounded_text(c, 3) + " and " + rounded_text(next_c, 3);
        c = next_c;
        amount = next;
      }
      return "";
    }

    template <int dim>
    void fill_isotherms(std::vector<std::shared_ptr<const SorbedAmount>> &isotherms, const Mesh<dim> &mesh,
                        const Material<dim> &material, const std::vector<unsigned int> &cells, const double time)
    {
      const Isotherm<dim> &isotherm = *material.sorbed;
      const auto make = [&](const std::size_t c)
      {
        const dealii::Point<dim> centre = mesh.geometry(cells[c]).centre();
        isotherms[cells[c]] = std::make_shared<const SorbedAmount>([&isotherm, centre, time](const double value)
                                                                   { return isotherm.amount(value, centre, time); });

        // A few cells get the close look that all would be too slow for.
        const bool looks_closely = c % (cells.size() / 8 + 1) == 0;
        if (const std::string fault = fault_of_isotherm(*isotherms[cells[c]], looks_closely ? 50 : 1); !fault.empty())
          throw InputError(section_name("Material", material.name) + "/Sorbed",
                           fault + (isotherm.depends_on_place ? ", at " + point_text(centre) : "") +
                             ". For a formula that holds only up to some c, write min(c, that) in place of c.");
      };

      for_each_chunk(isotherm.depends_on_place ? cells.size() : 1, batch_size,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       for (std::size_t c = begin; c < end; ++c)
                         make(c);
                     });
      for (std::size_t c = 1; c < cells.size() && !isotherm.depends_on_place; ++c)
        isotherms[cells[c]] = isotherms[cells[0]];
    }

    template <int dim>
    bool has_changing_store(const Problem<dim> &problem)
    {
      bool changes = false;
      for (const Material<dim> &material : problem.materials)
        changes = changes || (material.sorbed && !material.sorbed->samples.empty());
      for (const ImmobileZone<dim> &zone : problem.immobile_zones)
        changes = changes || zone.porosity.depends_on_time() || zone.retardation.depends_on_time();
      for (const Solubility<dim> &solubility : problem.solubilities)
        changes = changes || solubility.limit.depends_on_time();
      return changes;
    }

    /// Writes the values of a batch's cells, times those of `factors` if there are any.
    void put_values(std::vector<double> &list, const std::vector<unsigned int> &cells,
                    const std::vector<double> &values, const std::vector<double> &factors = {})
    {
      for (std::size_t c = 0; c < cells.size(); ++c)
        list[cells[c]] = values[c] * (factors.empty() ? 1 : factors[c]);
    }

    template <int dim>
    void fill_zone(ReactionCoefficients::Zone &list, const ImmobileZone<dim> &zone, CoefficientBatch<dim> batch)
    {
      batch.section = "Immobile " + zone.name;
      put_values(list.capacities, batch.cells, batch.non_negative(zone.porosity, "Porosity"),
                 batch.positive(zone.retardation, "Retardation"));
      put_values(list.decay_rates, batch.cells, batch.non_negative(zone.decay_rate, "Decay rate"));
      put_values(list.exchange_rates, batch.cells, batch.non_negative(zone.exchange_rate, "Exchange rate"));
    }

    template <int dim>
    void fill_reactions(ReactionCoefficients &lists, const Problem<dim> &problem, CoefficientBatch<dim> batch)
    {
      const Material<dim> &material = batch.material;
      for (std::size_t z = 0; z < lists.zones.size(); ++z)
        if (lists.zones[z].is_in_material[&material - problem.materials.data()])
          fill_zone(lists.zones[z], problem.immobile_zones[z], batch);
      if (!lists.changing_capacities.empty())
        put_values(lists.changing_capacities, batch.cells, batch.positive(material.porosity, "Porosity"),
                   batch.positive(material.retardation, "Retardation"));
      if (lists.decay_rates.empty())
        return;

      put_values(lists.decay_rates, batch.cells, batch.non_negative(material.decay_rate, "Decay rate"));
      put_values(lists.zero_order_rates, batch.cells,
                 batch.non_negative(material.zero_order_decay, "Zero-order decay"));
      for (const Solubility<dim> &solubility : problem.solubilities)
      {
        batch.section = "Solubility " + solubility.name;
        put_values(lists.limits, batch.cells, batch.positive(solubility.limit, "Limit"));
      }
    }
  } // namespace

  template <int dim>
  ReactionCoefficients::ReactionCoefficients(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                                             const double time)
  {
    const auto zeros_if = [&](const bool wanted) { return std::vector<double>(wanted ? mesh.n_cells() : 0); };
    for (const ImmobileZone<dim> &zone : problem.immobile_zones)
      zones.push_back({materials_of_zone(zone, problem.materials), zeros_if(true), zeros_if(true), zeros_if(true)});

    const auto &materials = problem.materials;
    changing_capacities =
      zeros_if(std::any_of(materials.begin(), materials.end(),
                           [](const Material<dim> &material)
                           { return material.porosity.depends_on_time() || material.retardation.depends_on_time(); }));
    limits = zeros_if(!problem.solubilities.empty());
    decay_rates = zero_order_rates = zeros_if(
      !limits.empty() || std::any_of(materials.begin(), materials.end(), std::mem_fn(&Material<dim>::is_nonlinear)));
    stores_change = !changing_capacities.empty() || has_changing_store(problem);
    isotherms.resize(decay_rates.size());

    for (std::size_t m = 0; m < materials.size(); ++m)
      if (materials[m].sorbed && !regions.material_cells[m].empty())
        fill_isotherms(isotherms, mesh, materials[m], regions.material_cells[m], time);
    if (!zones.empty() || !changing_capacities.empty() || !decay_rates.empty())
      for_each_batch(
        mesh, problem, regions, [&](const CoefficientBatch<dim> &batch) { fill_reactions(*this, problem, batch); },
        time);
  }

  template ReactionCoefficients::ReactionCoefficients(const Mesh<2> &, const Problem<2> &, const Regions &, double);
  template ReactionCoefficients::ReactionCoefficients(const Mesh<3> &, const Problem<3> &, const Regions &, double);
} // namespace ventcel
