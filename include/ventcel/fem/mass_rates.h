#pragma once

#include <ventcel/fem/flow.h>
#include <ventcel/fem/regions.h>

namespace ventcel
{
  /// Whether Material::mass_rate feeds a material's cells: its own, or the first material's.
  template <int dim>
  bool has_mass_rate(const Problem<dim> &problem, const std::size_t material)
  {
    return problem.materials[material].mass_rate.value_or(problem.materials.front().mass_rate.value_or(0)) != 0;
  }

  /// For each material, that rate per bulk volume.
  template <int dim>
  std::vector<double> mass_rates_per_volume(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                                            const Flow &flow)
  {
    const auto owner = [&](const std::size_t m) { return problem.materials[m].mass_rate ? m : 0; };
    std::vector<double> volumes(problem.materials.size()), rates(volumes.size());
    for (std::size_t m = 0; m < volumes.size(); ++m)
      for (std::size_t i = 0; i < regions.material_cells[m].size() && has_mass_rate(problem, m); ++i)
      {
        const unsigned int cell = regions.material_cells[m][i];
        volumes[owner(m)] += flow.volumes.empty() ? mesh.geometry(cell).volume() : flow.volumes[cell];
      }
    for (std::size_t m = 0; m < rates.size(); ++m)
      if (volumes[owner(m)] > 0)
        rates[m] = problem.materials[owner(m)].mass_rate.value_or(0) / volumes[owner(m)];
    return rates;
  }
} // namespace ventcel
