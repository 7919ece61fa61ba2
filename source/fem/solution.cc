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
  std::array<double, 3> mean_gradient(const Space<dim> &space, const Solution &solution, const unsigned int cell)
  {
    const Modes<dim> modes = space.cell_modes(cell);
    std::array<dealii::Tensor<1, dim>, Modes<dim>::max_size> gradients;
    dealii::Tensor<1, dim> sum;
    for (const auto &node : modes.nodes)
    {
      modes.gradients(node.reference, gradients.data());
      for (unsigned int i = 1; i < modes.size(); ++i)
        sum += node.weight * solution.coefficients[std::size_t(cell) * modes.size() + i] * gradients[i];
    }
    return in_space(sum / modes.measure);
  }

  template <int dim>
  void mend(Solution &solution, const Medium<dim> &medium, const ValueRange &bounds)
  {
    const Mesh<dim> &mesh = medium.mesh;
    const auto list_neighbours = [&](const unsigned int cell, std::vector<unsigned int> &list)
    {
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        if (const unsigned int other = mesh.across({cell, face}).cell; other != invalid_index)
          list.push_back(other);
    };

    MendedCells cells{medium.capacities, medium.regions.material_of_cell, list_neighbours};
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      cells.capacities[cell] *= medium.is_held(cell) ? 0 : mesh.geometry(cell).volume();
    solution.mending = mend(solution.concentration, bounds, cells);
  }

  template <int dim>
  Solution gather_solution(const Space<dim> &whole, const Decomposition &decomposition,
                           const std::vector<Subdomain> &subdomains,
                           const std::function<std::vector<double>(std::size_t)> &unknowns_of,
                           const Communicator &communicator, const bool with_multipliers)
  {
    const Mesh<dim> &mesh = whole.mesh;
    const UnknownCounts modes = whole.modes;
    std::vector<std::size_t> first_trace = {0};
    for (const Interface &interface : decomposition.interfaces)
      first_trace.push_back(first_trace.back() + 2 * interface.faces[0].size());

    Solution solution;
    solution.scheme = whole.scheme;
    solution.coefficients.resize(std::size_t(mesh.n_cells()) * modes.cell);
    solution.fluxes.resize(mesh.index({mesh.n_cells(), 0}));
    solution.multipliers.resize(with_multipliers ? solution.fluxes.size() * modes.face : 0);
    solution.traces.resize(first_trace.back());
    const auto add_subdomain = [&](const std::size_t s)
    {
      const std::vector<double> unknowns = unknowns_of(s);
      const HybridCells &space = subdomains[s].mesh;
      const std::vector<unsigned int> &cells = decomposition.cells[subdomains[s].number];
      for (unsigned int c = 0; c < cells.size(); ++c)
      {
        for (unsigned int mode = 0; mode < modes.cell; ++mode)
          solution.coefficients[std::size_t(cells[c]) * modes.cell + mode] = unknowns[space.unknown(c, mode)];
        for (unsigned int face = 0; face < space.n_faces(c); ++face)
        {
          solution.fluxes[mesh.index({cells[c], face})] = space.flux({c, face}, unknowns);
          if (with_multipliers)
            std::copy_n(&unknowns[space.multiplier({c, face})], modes.face,
                        &solution.multipliers[mesh.index({cells[c], face}) * modes.face]);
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
         {&solution.coefficients, &solution.fluxes, &solution.multipliers, &solution.traces})
      communicator.sum(*values);
    for (std::size_t i = 0; i < solution.coefficients.size(); i += modes.cell)
      solution.concentration.push_back(solution.coefficients[i]);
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
  template std::array<double, 3> mean_gradient(const Space<2> &, const Solution &, unsigned int);
  template std::array<double, 3> mean_gradient(const Space<3> &, const Solution &, unsigned int);
  template void mend(Solution &, const Medium<2> &, const ValueRange &);
  template void mend(Solution &, const Medium<3> &, const ValueRange &);
  using UnknownsOf = std::function<std::vector<double>(std::size_t)>;
  template Solution gather_solution(const Space<2> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &, bool);
  template Solution gather_solution(const Space<3> &, const Decomposition &, const std::vector<Subdomain> &,
                                    const UnknownsOf &, const Communicator &, bool);
  template std::vector<InterfaceSolution> interface_solutions(const Mesh<2> &, const Decomposition &, const Solution &,
                                                              const std::vector<InterfaceConditions> &);
  template std::vector<InterfaceSolution> interface_solutions(const Mesh<3> &, const Decomposition &, const Solution &,
                                                              const std::vector<InterfaceConditions> &);
} // namespace ventcel
