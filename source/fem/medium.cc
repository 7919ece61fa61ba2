#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/fem/diffusion_tensor.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/raviart_thomas.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    void fill(Medium<dim> &medium, const CoefficientBatch<dim> &batch)
    {
      const Material<dim> &material = batch.material;
      const auto porosity = batch.positive(material.porosity, "Porosity");
      const auto retardation = batch.positive(material.retardation, "Retardation");
      const auto decay_rate = batch.non_negative(material.decay_rate, "Decay rate");
      const auto longitudinal = batch.non_negative(material.longitudinal_dispersivity, "Longitudinal dispersivity");
      const auto transverse = batch.non_negative(material.transverse_dispersivity, "Transverse dispersivity");
      const auto vertical = material.vertical_dispersivity
                              ? batch.non_negative(*material.vertical_dispersivity, "Vertical dispersivity")
                              : transverse;
      if (material.vertical_dispersivity && dim == 2)
        throw InputError(section_name("Material", material.name) + "/Vertical dispersivity",
                         "needs three dimensions; in a vertical section, give it as the Transverse dispersivity");
      const auto diffusion = batch.tensors(material.diffusion, "Diffusion");

      for (std::size_t c = 0; c < batch.cells.size(); ++c)
      {
        const unsigned int cell = batch.cells[c];
        medium.capacities[cell] = porosity[c] * retardation[c];
        medium.decay_rates[cell] = decay_rate[c];
        if (!is_semidefinite(diffusion[c]))
          batch.refuse(c, "Diffusion", "is negative in some direction");
        dealii::SymmetricTensor<2, dim> &total = medium.diffusions[cell] = diffusion[c];
        if (longitudinal[c] > 0 || transverse[c] > 0 || vertical[c] > 0)
          total += dispersion(medium.velocity(cell), {longitudinal[c], transverse[c], vertical[c]});
        if (!batch.is_positive_definite(total))
          total += least_diffusion(medium.mesh.geometry(cell), &medium.flows[medium.mesh.index({cell, 0})], total);
      }
    }
  } // namespace

  template <int dim>
  Medium<dim>::Medium(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts,
                      const Discretization &scheme, std::shared_ptr<const Flow> water)
    : mesh(cells)
    , problem(description)
    , discretization(scheme)
    , regions(parts)
    , flow(std::move(water))
    , capacities(mesh.n_cells())
    , decay_rates(mesh.n_cells())
    , diffusions(mesh.n_cells())
  {
    for (unsigned int source = 0; source < flow->sources.size(); ++source)
      for (unsigned int entry = 0; entry < flow->sources[source].cells.size(); ++entry)
        source_entries.push_back({flow->sources[source].cells[entry], source, entry});
    std::sort(source_entries.begin(), source_entries.end());
    for_each_batch(mesh, problem, regions, [&](const CoefficientBatch<dim> &batch) { fill(*this, batch); });
  }

  template <int dim>
  dealii::Tensor<1, dim> Medium<dim>::velocity(const unsigned int cell) const
  {
    return RaviartThomas<dim>(mesh.geometry(cell)).mean(&flows[mesh.index({cell, 0})]);
  }

  template struct Medium<2>;
  template struct Medium<3>;
} // namespace ventcel
