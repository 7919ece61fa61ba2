#pragma once

#include <ventcel/fem/decomposition.h>

#include <set>

/// Subdomains and interfaces as messages name them: counted from 1, and with their materials.
namespace ventcel
{
  /// "clay, sand", or the first three of many.
  template <int dim>
  std::string material_names(const std::set<unsigned int> &numbers, const Problem<dim> &problem)
  {
    std::string text;
    unsigned int n = 0;
    for (const unsigned int number : numbers)
    {
      if (++n > 3)
        return text + " and " + std::to_string(numbers.size() - 3) + " more";
      text +=
        (n > 1 ? ", " : "") + (problem.materials[number].name.empty() ? "the default" : problem.materials[number].name);
    }
    return text;
  }

  /// "2", or "2 (clay)" if all its cells are of one named material.
  template <int dim>
  std::string subdomain_label(const Decomposition &decomposition, const unsigned int subdomain,
                              const Problem<dim> &problem, const Regions &regions)
  {
    const std::vector<unsigned int> &cells = decomposition.cells[subdomain];
    const unsigned int first = regions.material_of_cell[cells.front()];
    const bool uniform = std::all_of(cells.begin(), cells.end(),
                                     [&](const unsigned int cell) { return regions.material_of_cell[cell] == first; });
    const std::string &name = problem.materials[first].name;
    return std::to_string(subdomain + 1) + (uniform && !name.empty() ? " (" + name + ")" : "");
  }

  /// "the interface between subdomain 1 (materials there: clay, sand) and subdomain 2 (material there: clay)".
  template <int dim>
  std::string interface_name(const Decomposition &decomposition, const std::array<unsigned int, 2> &subdomains,
                             const Problem<dim> &problem, const Regions &regions)
  {
    std::array<std::set<unsigned int>, 2> materials;
    for (const unsigned int i : decomposition.interfaces_of[subdomains[0]])
      for (unsigned int side = 0; side < 2 && decomposition.interfaces[i].subdomains == subdomains; ++side)
        for (const CellFace &face : decomposition.interfaces[i].faces[side])
          materials[side].insert(regions.material_of_cell[face.cell]);

    const auto name = [&](const unsigned int side)
    {
      return "subdomain " + std::to_string(subdomains[side] + 1) +
             (materials[side].size() == 1 ? " (material" : " (materials") +
             " there: " + material_names(materials[side], problem) + ")";
    };
    return "the interface between " + name(0) + " and " + name(1);
  }
} // namespace ventcel
