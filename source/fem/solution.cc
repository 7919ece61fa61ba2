#include <ventcel/base/parallel.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/solution.h>

namespace ventcel
{
  template <int dim>
  std::array<double, 3> mean_flux(const Mesh<dim> &mesh, const Solution &solution, const unsigned int cell)
  {
    return in_space(RaviartThomas<dim>(mesh.geometry(cell)).mean(&solution.fluxes[mesh.index({cell, 0})]));
  }

  template <int dim>
  Solution
  gather_solution(const Mesh<dim> &mesh, const Decomposition &decomposition, const std::vector<Subdomain> &subdomains,
                  const std::function<std::vector<double>(std::size_t)> &unknowns_of, const Communicator &communicator)
  {
    Solution solution{std::vector<double>(mesh.n_cells()), std::vector<double>(mesh.index({mesh.n_cells(), 0}))};
    for_each_task(subdomains.size(),
                  [&](const std::size_t s)
                  {
                    const std::vector<double> unknowns = unknowns_of(s);
                    const std::vector<unsigned int> &cells = decomposition.cells[subdomains[s].number];
                    for (unsigned int c = 0; c < cells.size(); ++c)
                    {
                      solution.concentration[cells[c]] = unknowns[c];
                      for (unsigned int face = 0; face < mesh.n_faces(cells[c]); ++face)
                        solution.fluxes[mesh.index({cells[c], face})] = subdomains[s].mesh.flux({c, face}, unknowns);
                    }
                  });
    communicator.sum(solution.concentration);
    communicator.sum(solution.fluxes);
    return solution;
  }

  template std::array<double, 3> mean_flux(const Mesh<2> &, const Solution &, unsigned int);
  template std::array<double, 3> mean_flux(const Mesh<3> &, const Solution &, unsigned int);
  using UnknownsOf = std::function<std::vector<double>(std::size_t)>;
  template Solution gather_solution(const Mesh<2> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &);
  template Solution gather_solution(const Mesh<3> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &);
} // namespace ventcel
