#include <ventcel/base/parallel.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/fem/solution.h>

namespace ventcel
{
  template <int dim>
  std::array<double, 3> mean_flux(const Mesh<dim> &mesh, const Solution &solution, const unsigned int cell)
  {
    return in_space(RaviartThomas<dim>(mesh.geometry(cell)).mean(&solution.fluxes[mesh.index({cell, 0})]));
  }

  template <int dim>
  Solution gather_solution(const Mesh<dim> &mesh, const Decomposition &decomposition,
                           const std::vector<Subdomain> &subdomains,
                           const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                           const Communicator &communicator, const bool with_multipliers)
  {
    std::vector<std::size_t> first_trace = {0};
    for (const Interface &interface : decomposition.interfaces)
      first_trace.push_back(first_trace.back() + 2 * interface.faces[0].size());

    Solution solution;
    solution.concentration.resize(mesh.n_cells());
    solution.fluxes.resize(mesh.index({mesh.n_cells(), 0}));
    solution.multipliers.resize(with_multipliers ? solution.fluxes.size() : 0);
    solution.traces.resize(first_trace.back());
    const auto add_subdomain = [&](const std::size_t s)
    {
      const std::vector<double> unknowns = unknowns_of(s);
      const HybridCells &space = subdomains[s].mesh;
      const std::vector<unsigned int> &cells = decomposition.cells[subdomains[s].number];
      for (unsigned int c = 0; c < cells.size(); ++c)
      {
        solution.concentration[cells[c]] = unknowns[c];
        for (unsigned int face = 0; face < space.n_faces(c); ++face)
        {
          solution.fluxes[mesh.index({cells[c], face})] = space.flux({c, face}, unknowns);
          if (with_multipliers)
            solution.multipliers[mesh.index({cells[c], face})] = unknowns[space.multiplier({c, face})];
        }
      }
      for (const Link &link : subdomains[s].links)
      {
        const std::size_t first = first_trace[link.interface] + (subdomains[s].number < link.neighbour ? 0 : 1);
        for (std::size_t f = 0; f < link.faces.size(); ++f)
          solution.traces[first + 2 * f] = unknowns[space.multiplier(link.faces[f])];
      }
    };
    for_each_task(subdomains.size(), add_subdomain);
    for (std::vector<double> *values :
         {&solution.concentration, &solution.fluxes, &solution.multipliers, &solution.traces})
      communicator.sum(*values);
    return solution;
  }

  template <int dim>
  std::vector<InterfaceSolution> interface_solutions(const Mesh<dim> &mesh, const Decomposition &decomposition,
                                                     const Solution &solution,
                                                     const std::vector<InterfaceConditions> &conditions)
  {
    std::vector<InterfaceSolution> interfaces;
    const double *traces = solution.traces.data();
    for (std::size_t i = 0; i < decomposition.interfaces.size(); ++i)
    {
      const auto &[subdomains, sides] = decomposition.interfaces[i];
      const auto &[first, second] = conditions[i].imposed_by;
      const std::vector<double> areas = face_areas(mesh, sides[0]);
      std::vector<FaceSolution> &faces = interfaces.emplace_back(InterfaceSolution{subdomains, {}}).faces;
      for (std::size_t f = 0; f < areas.size(); ++f, traces += 2)
      {
        const double flux = (solution.fluxes[mesh.index(sides[0][f])] - solution.fluxes[mesh.index(sides[1][f])]) / 2;
        const Transmission transmission = {{first.alpha[f], second.alpha[f]}, {first.beta[f], second.beta[f]}};
        faces.push_back(
          {sides[0][f].cell, sides[0][f].face, (traces[0] + traces[1]) / 2, flux / areas[f], transmission});
      }
    }
    return interfaces;
  }

  template std::array<double, 3> mean_flux(const Mesh<2> &, const Solution &, unsigned int);
  template std::array<double, 3> mean_flux(const Mesh<3> &, const Solution &, unsigned int);
  using UnknownsOf = std::function<std::vector<double>(std::size_t)>;
  template Solution gather_solution(const Mesh<2> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &, bool);
  template Solution gather_solution(const Mesh<3> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &, bool);
  template std::vector<InterfaceSolution> interface_solutions(const Mesh<2> &, const Decomposition &, const Solution &,
                                                              const std::vector<InterfaceConditions> &);
  template std::vector<InterfaceSolution> interface_solutions(const Mesh<3> &, const Decomposition &, const Solution &,
                                                              const std::vector<InterfaceConditions> &);
} // namespace ventcel
