#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  /// Gives a subdomain what acts inside its cells, with the loads and rates that the budget needs: Material::source,
  /// fixed concentrations, and the flow's sources and sinks. It must have its boundary conditions. Loads that change in
  /// time refer to the medium.
  template <int dim>
  void add_cell_sources(Subdomain &subdomain, const Medium<dim> &medium, const Decomposition &decomposition,
                        const Columns &columns);

  /// Sets a load's values to `weights` times the field's integrals over these cells or faces, once or for each time.
  template <int dim, typename Place>
  void set_load_values(Load &load, const Mesh<dim> &mesh, const NamedField<dim> &field, std::vector<Place> where,
                       std::vector<double> factors)
  {
    load.evaluate = [&mesh, field, places = std::move(where), weights = std::move(factors)](const double time,
                                                                                            std::vector<double> &values)
    {
      if constexpr (std::is_same_v<Place, CellFace>)
        values = field.over_faces(mesh, places, time);
      else
        values = field.over_cells(mesh, places, time);
      for (std::size_t i = 0; i < weights.size(); ++i)
        values[i] *= weights[i];
    };
    if (!field.field->depends_on_time())
      std::exchange(load.evaluate, nullptr)(0, load.values);
  }
} // namespace ventcel
