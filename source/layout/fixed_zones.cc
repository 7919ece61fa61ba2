#include <ventcel/layout/fixed_zones.h>

#include <algorithm>
#include <set>

namespace ventcel
{
  namespace
  {
    enum class Hold
    {
      never,
      at_times,
      always
    };

    /// For each material, how long it holds its faces for all species.
    template <int dim>
    std::vector<Hold> face_holds(const Site<dim> &site)
    {
      std::vector<Hold> holds(site.problem.materials.size(), Hold::never);
      if (site.settings.discretization.element == ElementKind::mimetic)
        return holds;
      for (const unsigned int m : site.columns.fixed_materials)
      {
        holds[m] = Hold::always;
        for (std::size_t k = 0; k < site.n_species(); ++k)
          if (const TimeFactor &during = problem_of(site.problem, k).materials[m].fixed_during;
              !during.is_constant() || during.on_step(0, 1) == 0)
            holds[m] = Hold::at_times;
      }
      return holds;
    }

    void close_up(std::vector<unsigned int> &parts)
    {
      const std::set<unsigned int> left(parts.begin(), parts.end());
      const std::vector<unsigned int> numbers(left.begin(), left.end());
      for (unsigned int &part : parts)
        part = std::lower_bound(numbers.begin(), numbers.end(), part) - numbers.begin();
    }
  } // namespace

  template <int dim>
  Decomposition decompose(const Site<dim> &site, std::vector<unsigned int> subdomain_of_cell)
  {
    const Mesh<dim> &mesh = site.mesh;
    const std::vector<Hold> holds = face_holds(site);
    const auto hold = [&](const unsigned int cell) { return holds[site.regions.material_of_cell[cell]]; };

    // From each such cell, spread across the faces that are held at times.
    std::vector<bool> is_placed(mesh.n_cells());
    for (unsigned int seed = 0; seed < mesh.n_cells(); ++seed)
    {
      if (hold(seed) != Hold::at_times || is_placed[seed])
        continue;
      for (std::vector<unsigned int> reached = {seed}; !reached.empty();)
      {
        const unsigned int cell = reached.back();
        reached.pop_back();
        subdomain_of_cell[cell] = subdomain_of_cell[seed];
        is_placed[cell] = true;
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const unsigned int other = mesh.across({cell, face}).cell;
              other != invalid_index && !is_placed[other] && std::max(hold(cell), hold(other)) == Hold::at_times)
            reached.push_back(other);
      }
    }

    if (std::count(is_placed.begin(), is_placed.end(), true) > 0)
      close_up(subdomain_of_cell);
    return {mesh, std::move(subdomain_of_cell)};
  }

  template <int dim>
  Decomposition detached_at_held_cells(const Site<dim> &site, Decomposition decomposition)
  {
    decomposition.detach([&, holds = face_holds(site)](const unsigned int cell)
                         { return holds[site.regions.material_of_cell[cell]] == Hold::always; });
    return decomposition;
  }

  template Decomposition decompose(const Site<2> &, std::vector<unsigned int>);
  template Decomposition decompose(const Site<3> &, std::vector<unsigned int>);
  template Decomposition detached_at_held_cells(const Site<2> &, Decomposition);
  template Decomposition detached_at_held_cells(const Site<3> &, Decomposition);
} // namespace ventcel
