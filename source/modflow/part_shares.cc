#include <ventcel/modflow/cell_names.h>
#include <ventcel/modflow/part_shares.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    struct Zone
    {
      std::string name;
      std::optional<input::Formula> where;
      double volume = 0;
      double kept_volume = 0;
    };

    /// For each material, in the whole model. The grid is read again, since only the part is held.
    std::vector<Zone> measure_zones(const input::Keys &keys, const modflow::Grid &part)
    {
      const modflow::Grid whole = modflow::read_grid(part.name);
      unsigned int number = 0;
      std::vector<Zone> zones;
      keys.with_names(modflow::names_in_cell(keys.known_names(), whole.numbering, number))
        .named_sections("Material", input::Naming::optional, "", zones,
                        [](input::Keys &section, Zone &zone)
                        {
                          section.add(
                            "Where", "", zone.where,
                            [](const input::Value &value) {
                              return value.formula({3, false});
                            },
                            "");
                        });

      std::vector<unsigned int> zone_of_node(whole.n_nodes());
      for (unsigned int m = 1; m < zones.size(); ++m)
      {
        std::optional<input::Formula::Evaluator> holds;
        if (zones[m].where)
          holds.emplace(*zones[m].where);
        for (unsigned int node = 0; node < whole.n_nodes(); ++node)
        {
          number = whole.nodes[node].number;
          if (whole.is_active(node) && (!holds || (*holds)(whole.centre(node), 0) != 0))
            zone_of_node[node] = m;
        }
      }

      for (unsigned int node = 0; node < whole.n_nodes(); ++node)
        if (Zone &zone = zones[zone_of_node[node]]; whole.is_active(node))
        {
          zone.volume += whole.volume(node);
          zone.kept_volume +=
            part.node_of_number[whole.nodes[node].number] == modflow::Grid::elsewhere ? 0 : whole.volume(node);
        }
      return zones;
    }
  } // namespace

  template <int dim>
  void keep_share_of_mass_rates(const input::Keys &keys, Problem<dim> &problem)
  {
    const auto has_rate = [](const Material<dim> &material) { return material.mass_rate.has_value(); };
    if (!problem.flow_model || std::none_of(problem.materials.begin(), problem.materials.end(), has_rate))
      return;
    const modflow::Grid &part = problem.flow_model->grid;
    if (std::count(part.node_of_number.begin(), part.node_of_number.end(), modflow::Grid::elsewhere) == 0)
      return;

    std::vector<Zone> zones = measure_zones(keys, part);
    for (std::size_t m = 1; m < zones.size(); ++m)
      if (!has_rate(problem.materials[m])) // it shares the first material's
      {
        zones[0].volume += zones[m].volume;
        zones[0].kept_volume += zones[m].kept_volume;
      }

    const auto scale = [&](Problem<dim> &one)
    {
      for (std::size_t m = 0; m < zones.size(); ++m)
        if (has_rate(one.materials[m]) && zones[m].volume > 0)
          *one.materials[m].mass_rate *= zones[m].kept_volume / zones[m].volume;
    };
    scale(problem);
    for (Species<dim> &species : problem.species)
      scale(species.problem);
  }

  template void keep_share_of_mass_rates(const input::Keys &, Problem<2> &);
  template void keep_share_of_mass_rates(const input::Keys &, Problem<3> &);
} // namespace ventcel
