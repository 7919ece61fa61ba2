#include <ventcel/base/limits.h>
#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/model/timetable.h>

#include <map>
#include <set>

namespace ventcel
{
  namespace
  {
    template <int dim>
    std::vector<Interface> find_interfaces(const Mesh<dim> &mesh, const std::vector<unsigned int> &subdomain_of_cell)
    {
      std::map<std::array<unsigned int, 2>, std::array<std::vector<CellFace>, 2>> shared;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const CellFace other = mesh.across({cell, face});
              other.cell != invalid_index && subdomain_of_cell[cell] < subdomain_of_cell[other.cell])
          {
            auto &sides = shared[{subdomain_of_cell[cell], subdomain_of_cell[other.cell]}];
            sides[0].push_back({cell, face});
            sides[1].push_back(other);
          }

      std::vector<Interface> interfaces;
      interfaces.reserve(shared.size());
      for (auto &[subdomains, faces] : shared)
        interfaces.push_back({subdomains, std::move(faces)});
      return interfaces;
    }

    /// Each subdomain takes the largest need among its materials, which is Time/Steps for one that states none.
    template <int dim>
    std::vector<unsigned int> steps_in_period(const unsigned int period, const Settings &settings,
                                              const std::vector<Material<dim>> &materials,
                                              const std::vector<std::set<unsigned int>> &materials_of)
    {
      const std::size_t n_periods = settings.time.ends.size(), n_subdomains = materials_of.size();
      std::vector<unsigned int> listed = entry_for_period(settings.time.steps, period, n_periods, "Time/Steps");
      if (settings.decomposition.partition == Partition::single && !listed.empty())
        listed = {*std::max_element(listed.begin(), listed.end())};
      if (listed.size() != 1 && listed.size() != n_subdomains)
        throw InputError("Time/Steps", n_subdomains == 1 ? "expected one number, as there is one subdomain"
                                                         : "expected one number, or " + std::to_string(n_subdomains) +
                                                             " (one per subdomain)");
      listed.resize(n_subdomains, listed.front());

      std::vector<unsigned int> steps(n_subdomains);
      for (std::size_t s = 0; s < n_subdomains; ++s)
        for (const unsigned int m : materials_of[s])
          steps[s] = std::max(steps[s], materials[m].steps.empty()
                                          ? listed[s]
                                          : entry_for_period(materials[m].steps, period, n_periods,
                                                             section_name("Material", materials[m].name) + "/Steps"));
      return steps;
    }
  } // namespace

  template <int dim>
  Decomposition::Decomposition(const Mesh<dim> &mesh, std::vector<unsigned int> parts)
    : subdomain_of_cell(std::move(parts))
    , local_cell(mesh.n_cells())
  {
    const unsigned int last = *std::max_element(subdomain_of_cell.begin(), subdomain_of_cell.end());
    if (last >= limits::subdomains)
      throw InputError("Decomposition/Subdomains", "at most " + std::to_string(limits::subdomains) + " are allowed");
    cells.resize(last + 1);
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      local_cell[cell] = cells[subdomain_of_cell[cell]].size();
      cells[subdomain_of_cell[cell]].push_back(cell);
    }
    for (unsigned int s = 0; s < size(); ++s)
      if (cells[s].empty())
        throw InputError("Decomposition/Subdomains",
                         "no cell has the subdomain_id() " + std::to_string(s) + "; number them from 0, without gaps");

    interfaces = find_interfaces(mesh, subdomain_of_cell);
    list_interfaces_of_subdomains();
  }

  void Decomposition::detach(const std::function<bool(unsigned int cell)> &is_held)
  {
    std::vector<Interface> kept;
    for (const auto &[subdomains, faces] : interfaces)
    {
      Interface rest{subdomains, {}};
      for (std::size_t f = 0; f < faces[0].size(); ++f)
        if (!is_held(faces[0][f].cell) && !is_held(faces[1][f].cell))
          for (unsigned int side = 0; side < 2; ++side)
            rest.faces[side].push_back(faces[side][f]);
      if (!rest.faces[0].empty())
        kept.push_back(std::move(rest));
    }
    interfaces = std::move(kept);
    list_interfaces_of_subdomains();
  }

  void Decomposition::list_interfaces_of_subdomains()
  {
    interfaces_of.assign(size(), {});
    for (unsigned int i = 0; i < interfaces.size(); ++i)
      for (const unsigned int subdomain : interfaces[i].subdomains)
        interfaces_of[subdomain].push_back(i);
  }

  template <int dim>
  std::vector<std::vector<unsigned int>> given_steps(const Decomposition &decomposition, const Problem<dim> &problem,
                                                     const Regions &regions, const Settings &settings)
  {
    std::vector<std::set<unsigned int>> materials_of(decomposition.size());
    for (std::size_t cell = 0; cell < regions.material_of_cell.size(); ++cell)
      materials_of[decomposition.subdomain_of_cell[cell]].insert(regions.material_of_cell[cell]);

    std::vector<std::vector<unsigned int>> steps;
    for (unsigned int period = 0; period < settings.time.ends.size(); ++period)
      steps.push_back(steps_in_period(period, settings, problem.materials, materials_of));
    return steps;
  }

  template Decomposition::Decomposition(const Mesh<2> &, std::vector<unsigned int>);
  template Decomposition::Decomposition(const Mesh<3> &, std::vector<unsigned int>);
  template std::vector<std::vector<unsigned int>> given_steps(const Decomposition &, const Problem<2> &,
                                                              const Regions &, const Settings &);
  template std::vector<std::vector<unsigned int>> given_steps(const Decomposition &, const Problem<3> &,
                                                              const Regions &, const Settings &);
} // namespace ventcel
