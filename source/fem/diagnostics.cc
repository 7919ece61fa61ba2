#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/sampling.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    template <int dim>
    double largest_flow(const Medium<dim> &medium)
    {
      double largest = 0;
      for (const double flow : medium.flows)
        largest = std::max(largest, std::abs(flow));
      return largest;
    }

    /// For each cell, the water that it or its faces create or lose, over the water that passes it.
    template <int dim>
    std::vector<double> water_imbalances(const Medium<dim> &medium)
    {
      const double largest = largest_flow(medium);
      const std::vector<double> sources = medium.flow->net_sources(medium.mesh.n_cells());
      std::vector<double> imbalances(medium.mesh.n_cells());
      for (unsigned int cell = 0; cell < imbalances.size(); ++cell)
      {
        // Near a stagnation point, quadrature errors dominate.
        double sum = -sources[cell], jump = 0, passing = 1e-3 * largest + std::abs(sources[cell]) / 2;
        for (unsigned int face = 0; face < medium.mesh.n_faces(cell); ++face)
        {
          const double flow = medium.flows[medium.mesh.index({cell, face})];
          sum += flow;
          passing += std::abs(flow) / 2;
          if (const CellFace other = medium.mesh.across({cell, face}); other.cell != invalid_index)
            jump = std::max(jump, std::abs(flow + medium.flows[medium.mesh.index(other)]));
        }
        imbalances[cell] = passing > 0 ? std::max(std::abs(sum), jump) / passing : 0;
      }
      return imbalances;
    }

    template <int dim>
    std::pair<double, std::string> largest_and_place(const Mesh<dim> &mesh, const std::vector<double> &cell_values)
    {
      const auto largest = std::max_element(cell_values.begin(), cell_values.end());
      return {*largest, point_text(mesh.geometry(largest - cell_values.begin()).centre())};
    }

    using Warnings = std::vector<std::string>;

    template <int dim>
    void check_peclet_numbers(const Medium<dim> &medium, Warnings &warnings)
    {
      if (medium.discretization.advection == Advection::centered)
        if (const auto [peclet, place] = largest_and_place(medium.mesh, peclet_numbers(medium)); peclet > 2.001)
          warnings.push_back("the cell Peclet number reaches " + rounded_text(peclet, 3) + " at " + place +
                             ", and above 2 the centered scheme may oscillate. Refine the mesh, or set "
                             "Discretization/Advection = upwind and Discretization/Lumping = true.");
    }

    template <int dim>
    void check_water(const Medium<dim> &medium, Warnings &warnings)
    {
      warnings.insert(warnings.end(), medium.flow->warnings.begin(), medium.flow->warnings.end());
      if (medium.problem.flow == FlowModel::darcy)
      {
        const auto changes = [](const Boundary<dim> &boundary)
        { return boundary.water_flux || (boundary.head && boundary.head->depends_on_time()); };
        if (largest_flow(medium) == 0 && !medium.flow->heads.empty() && medium.flow->sources.empty() &&
            std::none_of(medium.problem.boundaries.begin(), medium.problem.boundaries.end(), changes))
          warnings.emplace_back("no water flows, because every Head is the same.");
      }
      else if (const auto [imbalance, place] = largest_and_place(medium.mesh, water_imbalances(medium));
               imbalance > 1e-4)
        warnings.push_back("the Velocity does not conserve water: at " + place + " the imbalance is " +
                           rounded_text(100 * imbalance, 2) +
                           "% of the flow, so solute will concentrate or dilute there. Flow/Model = darcy gives a "
                           "velocity that does.");
    }

    template <int dim>
    void check_closed_outlets(const Medium<dim> &medium, Warnings &warnings)
    {
      const double noticeable = 1e-3 * largest_flow(medium);
      const auto water_leaves = [&](const CellFace face) { return medium.flows[medium.mesh.index(face)] > noticeable; };
      for (std::size_t b = 0; b < medium.problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = medium.problem.boundaries[b];
        const std::vector<CellFace> &faces = medium.regions.boundary_faces[b];
        if (boundary.type == BoundaryType::flux && boundary.value.constant() == 0. &&
            std::any_of(faces.begin(), faces.end(), water_leaves))
          warnings.push_back("water leaves through " + section_name("Boundary", boundary.name) +
                             " but no solute does, so it piles up there. Type = open lets it out.");
      }
    }

    /// A percentage in place of a fraction is the usual cause.
    template <int dim>
    void check_porosities(const Medium<dim> &medium, Warnings &warnings)
    {
      for (std::size_t m = 0; m < medium.problem.materials.size(); ++m)
        if (const Material<dim> &material = medium.problem.materials[m];
            material.porosity.constant().value_or(0) > 1 && !medium.regions.material_cells[m].empty())
          warnings.push_back(section_name("Material", material.name) + " has a Porosity above 1.");
    }

    template <typename Parts, typename Members>
    void check_covered(const std::string &kind, const Parts &parts, const Members &members, Warnings &warnings)
    {
      for (std::size_t i = 1; i < parts.size(); ++i)
        if (members[i].empty())
          warnings.push_back(section_name(kind, parts[i].name) + " has no effect: later sections cover all of it.");
    }
  } // namespace

  template <int dim>
  std::vector<double> peclet_numbers(const Medium<dim> &medium)
  {
    std::vector<double> numbers(medium.mesh.n_cells());
    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      for (unsigned int cell = begin; cell < end; ++cell)
      {
        const CellGeometry<dim> shape = medium.mesh.geometry(cell);
        for (unsigned int face = 0; face < shape.n_faces(); ++face)
        {
          const dealii::Tensor<1, dim> normal = shape.normal(face);
          const double flow = std::abs(medium.flows[medium.mesh.index({cell, face})]);
          const double volume = shape.depth(face) * normal.norm();
          numbers[cell] = std::max(numbers[cell], flow * volume / (normal * (medium.diffusions[cell] * normal)));
        }
      }
    };
    for_each_chunk(numbers.size(), 4096, fill);
    return numbers;
  }

  template <int dim>
  std::vector<std::string> medium_warnings(const Medium<dim> &medium)
  {
    Warnings warnings;
    check_peclet_numbers(medium, warnings);
    check_water(medium, warnings);
    check_closed_outlets(medium, warnings);
    check_porosities(medium, warnings);
    check_covered("Material", medium.problem.materials, medium.regions.material_cells, warnings);
    check_covered("Boundary", medium.problem.boundaries, medium.regions.boundary_faces, warnings);
    return warnings;
  }

  template std::vector<double> peclet_numbers(const Medium<2> &);
  template std::vector<double> peclet_numbers(const Medium<3> &);
  template std::vector<std::string> medium_warnings(const Medium<2> &);
  template std::vector<std::string> medium_warnings(const Medium<3> &);
} // namespace ventcel
