#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/diagnostics.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    /// For each cell, the water that it or its faces create or lose, over the water that passes it.
    template <int dim>
    std::vector<double> water_imbalances(const Medium<dim> &medium)
    {
      const double largest = medium.flow->largest();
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

    /// Minimal upwinding goes by B_EE, which overrates how a simplex or a prism conducts across the flow.
    template <int dim>
    void check_peclet_numbers(const Medium<dim> &medium, Warnings &warnings)
    {
      const Advection scheme = medium.discretization.advection;
      if (scheme == Advection::upwind ||
          !(medium.is_mimetic() || medium.discretization.element == ElementKind::raviart_thomas))
        return;
      std::vector<double> numbers = peclet_numbers(medium);

      unsigned int n_locking = 0;
      for (unsigned int cell = 0; cell < numbers.size(); ++cell)
      {
        const bool is_box = medium.mesh.is_hypercube(cell);
        const bool is_upwinded = medium.scheme_of(cell).advection == Advection::upwind;
        n_locking += is_upwinded && !medium.is_dry(cell);
        if (is_upwinded || (is_box && scheme == Advection::minimal_upwind))
          numbers[cell] = 0;
      }
      if (n_locking > 0)
        warnings.add("locking",
                     std::to_string(n_locking) +
                       " triangles, tetrahedra or prisms are upwinded, because so little "
                       "disperses across the flow there that the solute would stay behind. Give a Transverse "
                       "dispersivity, or set Discretization/Advection = upwind.");

      const auto [peclet, place] = largest_and_place(medium.mesh, numbers);
      if (peclet <= 2.001)
        return;
      const std::string remedy = medium.is_mimetic() && scheme != Advection::centered
                                   ? "Discretization/Advection = upwind."
                                   : "Discretization/Element = polynomial.";
      const std::string subject =
        scheme == Advection::centered ? "the centered scheme" : "minimal upwinding on triangles, tetrahedra and prisms";
      warnings.add("Peclet number", peclet > 1e7 ? "at " + place + " nothing diffuses where the water flows, and " +
                                                     subject + " then oscillates. Set " + remedy
                                                 : "the cell Peclet number reaches " + rounded_text(peclet, 3) +
                                                     " at " + place + ", and above 2 " + subject +
                                                     " may oscillate. Refine the mesh, or set " + remedy);
    }

    /// That an oblique D spoils the bounds on a box is left to the warning about negative values.
    template <int dim>
    void check_lumping(const Medium<dim> &medium, Warnings &warnings)
    {
      constexpr double tolerance = 1e-5;
      for (unsigned int cell = 0; cell < medium.mesh.n_bulk_cells() && medium.discretization.lumping; ++cell)
      {
        const CellGeometry<dim> shape = medium.mesh.geometry(cell);
        const RaviartThomas<dim> element(shape);
        if (!(medium.mesh.is_hypercube(cell) &&
              element.has_two_point_fluxes(dealii::unit_symmetric_tensor<dim>(), tolerance)) &&
            !element.has_two_point_fluxes(medium.diffusions[cell], tolerance))
          return warnings.add(
            "lumping", "Discretization/Lumping cannot give two-point fluxes on cells like the " +
                         std::string(shape.is_free() ? "one" : describe(shape.reference().shape).name) + " at " +
                         point_text(shape.centre()) + ", so the bounds of c are not promised. They are on boxes.");
      }
    }

    /// A modeller names the inlet and the outlet, and takes the rest for walls. A case file is refused for that.
    template <int dim>
    void check_draining_walls(const Medium<dim> &medium, Warnings &warnings)
    {
      const Boundary<dim> &unnamed = medium.problem.boundaries.front();
      if (unnamed.is_stated.has_value() || unnamed.type != BoundaryType::concentration ||
          unnamed.value.constant() != 0. ||
          (medium.problem.boundaries.size() == 1 && medium.problem.flow == FlowModel::given))
        return;

      const double negligible = 1e-7 * medium.flow->largest();
      for (const CellFace &face : medium.regions.boundary_faces.front())
      {
        const CellGeometry<dim> shape = medium.mesh.geometry(face.cell);
        const dealii::Tensor<1, dim> normal = shape.normal(face.face);
        const double conductance = normal * (medium.diffusions[face.cell] * normal) / shape.volume();
        if (std::abs(medium.flows[medium.mesh.index(face)]) < std::min(negligible, 1e-3 * conductance) &&
            conductance > negligible)
          return warnings.add("draining wall",
                              "no water passes the boundary at " + point_text(shape.face_centre(face.face)) +
                                ", yet it holds c = 0 as the first Boundary does by default, and so drains the "
                                "solute. BoundaryType::open makes "
                                "it a wall. If c = 0 is meant, set Boundary::is_stated.");
      }
    }

    template <int dim>
    void check_water(const Medium<dim> &medium, Warnings &warnings)
    {
      for (const std::string &warning : medium.flow->warnings)
        warnings.add(warning);
      if (medium.problem.flow == FlowModel::darcy)
      {
        const auto changes = [](const Boundary<dim> &boundary)
        { return boundary.water_flux || (boundary.head && boundary.head->depends_on_time()); };
        if (medium.flow->largest() == 0 && !medium.flow->heads.empty() && medium.flow->sources.empty() &&
            std::none_of(medium.problem.boundaries.begin(), medium.problem.boundaries.end(), changes))
          warnings.add("no water flows, because every Head is the same.");
      }
      else if (const auto [imbalance, place] = largest_and_place(medium.mesh, water_imbalances(medium));
               imbalance > 1e-4)
        warnings.add("water imbalance",
                     "the Velocity does not conserve water: at " + place + " the imbalance is " +
                       rounded_text(100 * imbalance, 2) +
                       "% of the flow, so solute will concentrate or dilute there. Flow/Model = darcy gives a "
                       "velocity that does.");
    }

    template <int dim>
    void check_closed_outlets(const Medium<dim> &medium, Warnings &warnings)
    {
      const double noticeable = 1e-3 * medium.flow->largest();
      const auto water_leaves = [&](const CellFace face) { return medium.flows[medium.mesh.index(face)] > noticeable; };
      for (std::size_t b = 0; b < medium.problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = medium.problem.boundaries[b];
        const std::vector<CellFace> &faces = medium.regions.boundary_faces[b];
        if (boundary.type == BoundaryType::flux && boundary.value.constant() == 0. &&
            std::any_of(faces.begin(), faces.end(), water_leaves))
          warnings.add("water leaves through " + section_name("Boundary", boundary.name) +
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
          warnings.add(section_name("Material", material.name) + " has a Porosity above 1.");
    }

    template <typename Parts, typename Members>
    void check_covered(const std::string &kind, const Parts &parts, const Members &members, Warnings &warnings)
    {
      for (std::size_t i = 1; i < parts.size(); ++i)
        if (members[i].empty())
          warnings.add(section_name(kind, parts[i].name) + " has no effect: later sections cover all of it.");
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
        for (unsigned int face = 0; face < shape.n_faces() && !shape.is_junction(); ++face)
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
  bool has_maximum_principle(const Medium<dim> &medium)
  {
    for (const Package<dim> &package : medium.problem.packages)
      if (package.outflow_share < 1)
        return false;
    const double noise = 1e-9 * medium.flow->largest();
    for (std::size_t b = 0; b < medium.problem.boundaries.size(); ++b)
      for (const CellFace face : medium.regions.boundary_faces[b])
        if (medium.problem.boundaries[b].type == BoundaryType::flux && medium.flows[medium.mesh.index(face)] > noise)
          return false;
    return medium.problem.flow != FlowModel::given ||
           largest_and_place(medium.mesh, water_imbalances(medium)).first < 1e-6;
  }

  template <int dim>
  Warnings medium_warnings(const Medium<dim> &medium)
  {
    Warnings warnings;
    check_peclet_numbers(medium, warnings);
    check_lumping(medium, warnings);
    check_water(medium, warnings);
    check_draining_walls(medium, warnings);
    check_closed_outlets(medium, warnings);
    check_porosities(medium, warnings);
    check_covered("Material", medium.problem.materials, medium.regions.material_cells, warnings);
    check_covered("Boundary", medium.problem.boundaries, medium.regions.boundary_faces, warnings);
    return warnings;
  }

  template std::vector<double> peclet_numbers(const Medium<2> &);
  template std::vector<double> peclet_numbers(const Medium<3> &);
  template bool has_maximum_principle(const Medium<2> &);
  template bool has_maximum_principle(const Medium<3> &);
  template Warnings medium_warnings(const Medium<2> &);
  template Warnings medium_warnings(const Medium<3> &);
} // namespace ventcel
