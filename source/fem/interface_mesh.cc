#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/flat_face.h>
#include <ventcel/fem/interface_mesh.h>
#include <ventcel/fem/polynomial_element.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/raviart_thomas_element.h>
#include <ventcel/fem/sampling.h>

#include <map>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// The polynomial element of one degree less on a face, with the modes that the face has in the bulk.
    template <int dim>
    void assemble_on_face(HybridCells &surface, const unsigned int number, const Mesh<dim> &mesh, const CellFace face,
                          const unsigned int degree, const dealii::SymmetricTensor<2, dim> &diffusion,
                          const dealii::Tensor<1, dim> &velocity)
    {
      if (surface.n_faces(number) == 0)
        return surface.set_matrix(number, std::vector<double>(surface.modes.cell * surface.modes.cell).data());

      const FlatFace<dim> flat(mesh, face);
      const dealii::Tensor<1, dim> normal = mesh.geometry(face.cell).normal(face.face);
      dealii::Tensor<2, dim - 1> axes;
      for (unsigned int k = 0; k < dim - 1; ++k)
        axes[k] = flat.project(unit_tangents(normal / normal.norm())[k]);

      const PolynomialElement<dim - 1> element(degree - 1);
      const auto modes = Modes<dim - 1>::of_cell(flat.geometry, element.degrees, degree + 2, axes,
                                                 surface.modes.cell > n_polynomials(dim - 1, degree));
      ElementCell<dim - 1> cell;
      tabulate_cell(cell, modes);
      cell.diffusion = flat.project(diffusion);
      cell.velocities.assign(cell.weights.size(), flat.project(velocity));
      for (unsigned int r = 0; r < cell.faces.size(); ++r)
      {
        Tangents<dim - 2, dim - 1> along;
        along.fill(flat.project(mesh.along_ridge(face, r)));
        const auto on_ridge = Modes<dim - 1>::of_face(flat.geometry, r, degree - 1, degree + 1, false, along);

        const std::size_t index = surface.index({number, r});
        tabulate_face(cell, r, modes, on_ridge, surface.flows[index]);
        if (surface.rules[surface.faces[index]] == FaceRule::open)
          surface.outflows[index] = outflow_matrix(on_ridge, cell.faces[r].normal_velocities);
      }

      dealii::FullMatrix<double> matrix(cell.n_unknowns());
      element.assemble(cell, matrix);
      surface.set_matrix(number, &matrix(0, 0));
    }

    /// The paper's system along the faces of a plane mesh.
    std::shared_ptr<const RaviartThomasLine>
    raviart_thomas_line(const Mesh<2> &mesh, const std::vector<CellFace> &faces, const unsigned int degree)
    {
      std::vector<std::array<dealii::Point<2>, 2>> ends;
      ends.reserve(faces.size());
      for (const CellFace &face : faces)
        ends.push_back({mesh.vertices[mesh.vertices_of(face)[0]], mesh.vertices[mesh.vertices_of(face)[1]]});
      return std::make_shared<const RaviartThomasLine>(ends, degree);
    }

    void add_share(InterfaceSide &mean, const double share, const InterfaceSide &side)
    {
      mean.capacity += share * side.capacity;
      mean.decay_rate += share * side.decay_rate;
      mean.normal_velocity += share * side.normal_velocity;
      mean.normal_diffusion += share * side.normal_diffusion;
      for (unsigned int k = 0; k < 2; ++k)
      {
        mean.tangential_velocity[k] += share * side.tangential_velocity[k];
        for (unsigned int l = 0; l < 2; ++l)
          mean.tangential_diffusion[k][l] += share * side.tangential_diffusion[k][l];
      }
    }
  } // namespace

  template <int dim>
  std::set<typename Mesh<dim>::Ridge> fixed_ridges(const Medium<dim> &medium)
  {
    std::set<typename Mesh<dim>::Ridge> ridges;
    for (unsigned int b = 0; b < medium.problem.boundaries.size(); ++b)
      if (medium.problem.boundaries[b].type == BoundaryType::concentration)
        for (const CellFace &face : medium.regions.boundary_faces[b])
          for (unsigned int r = 0; r < medium.mesh.n_ridges(face); ++r)
            ridges.insert(medium.mesh.ridge(face, r));
    return ridges;
  }

  template <int dim>
  InterfaceMesh<dim>::InterfaceMesh(const Medium<dim> &coefficients, const Interface &shared,
                                    const std::set<typename Mesh<dim>::Ridge> &fixed)
    : medium(coefficients)
    , interface(shared)
    , areas(face_areas(medium.mesh, interface.faces[0]))
    , origin(medium.mesh.geometry(interface.faces[0][0].cell).first_vertex())
  {
    // A ridge is on the rim until a second face touches it. Fixed values at cross points would double the iterations.
    std::map<typename Mesh<dim>::Ridge, unsigned int> numbers;
    for (const CellFace &face : interface.faces[0])
      for (unsigned int r = 0, n = ridge_counts.emplace_back(medium.mesh.n_ridges(face)); r < n; ++r)
      {
        const auto [entry, is_new] = numbers.try_emplace(medium.mesh.ridge(face, r), numbers.size());
        ridges.push_back(entry->second);
        if (is_new)
          rules.push_back(fixed.count(entry->first) ? FaceRule::fixed : FaceRule::open);
        else
          rules[entry->second] = FaceRule::balance;
      }
  }

  template <int dim>
  std::pair<double, double> InterfaceMesh<dim>::span(const unsigned int face,
                                                     const dealii::Tensor<1, dim> &direction) const
  {
    const CellFace f = interface.faces[0][face];
    std::pair<double, double> ends = {HUGE_VAL, -HUGE_VAL};
    for (const unsigned int vertex : medium.mesh.vertices_of(f))
    {
      const double along = (medium.mesh.vertices[vertex] - origin) * direction;
      ends = {std::min(ends.first, along), std::max(ends.second, along)};
    }
    return ends;
  }

  template <int dim>
  CellFace InterfaceMesh<dim>::coefficient_side(const unsigned int face, const unsigned int side) const
  {
    return interface.faces[medium.mesh.is_junction(interface.faces[side][face].cell) ? 1 - side : side][face];
  }

  template <int dim>
  std::array<Surface, 2> InterfaceMesh<dim>::assemble(const Space<dim> &bulk) const
  {
    const Mesh<dim> &mesh = medium.mesh;
    const unsigned int degree = bulk.degrees.face;
    std::shared_ptr<const RaviartThomasLine> line;
    if constexpr (dim == 2)
      if (bulk.scheme.element == ElementKind::raviart_thomas)
        line = raviart_thomas_line(mesh, interface.faces[0], degree);

    // Faces with one mode take the mimetic element, and beside an upwinded element they are upwinded.
    Surface blank = degree == 0 && !line
                      ? Surface(ridge_counts, Advection::centered)
                      : Surface(ridge_counts, {bulk.modes.face, line ? 1 : n_polynomials(dim - 2, degree - 1)});
    const Discretization of_bulk{bulk.scheme.element == ElementKind::raviart_thomas ? Advection::centered
                                                                                    : Advection::upwind};
    blank.faces = ridges;
    blank.rules = rules;
    blank.norm_areas = areas;
    for (unsigned int face = 0; face < areas.size(); ++face)
      if (const CellFace rim = coefficient_side(face, 0); ridge_counts[face] == 0)
      {
        const CellGeometry<dim> shape = mesh.geometry(rim.cell);
        blank.norm_areas[face] = shape.volume() / mesh.thin_cell(rim.cell).aperture;
      }

    std::array<Surface, 2> sides = {blank, std::move(blank)};
    for (unsigned int face = 0; face < areas.size(); ++face)
    {
      for (unsigned int side = 0; side < 2; ++side)
      {
        const auto [cell, number] = coefficient_side(face, side);
        const CellGeometry<dim> shape = mesh.geometry(cell);
        const double widening = shape.is_rim(number) ? shape.normal(number).norm() / areas[face] : 1;
        sides[side].cells[face] = {areas[face], widening * medium.capacities[cell], medium.decay_rates[cell]};
        sides[side].boxes[face] = make_box(shape.face_centre(number), shape.widths(), origin);
      }
      if (ridge_counts[face] == 0)
        continue;

      const FlatFace<dim> flat(mesh, interface.faces[0][face]);
      const RaviartThomas<dim - 1> element(flat.geometry);
      for (unsigned int side = 0; side < 2; ++side)
      {
        HybridCells &space = sides[side];
        const unsigned int cell = interface.faces[side][face].cell;
        if (space.is_mimetic())
        {
          const Discretization scheme = bulk.is_mimetic() ? medium.scheme_of(cell) : of_bulk;
          space.advections[face] = scheme.advection;
          element.conductance(flat.project(medium.diffusions[cell]), scheme.lumping,
                              &space.conductances[space.conductance_row({face, 0})], ridge_counts[face]);
        }
        const dealii::Tensor<1, dim - 1> velocity = flat.project(medium.velocity(cell));
        for (unsigned int r = 0; r < space.n_faces(face); ++r)
          space.flows[space.index({face, r})] = flat.geometry.normal(r) * velocity;
      }
    }

    for (unsigned int side = 0; side < 2; ++side)
      sides[side].assemble = [&coefficients = medium, &shared = interface, side, degree,
                              line](HybridCells &surface, const unsigned int face, const double beta)
      {
        const unsigned int cell = shared.faces[side][face].cell;
        const dealii::SymmetricTensor<2, dim> diffusion = beta * coefficients.diffusions[cell];
        const dealii::Tensor<1, dim> velocity = beta * coefficients.velocity(cell);
        if (!line)
          return assemble_on_face(surface, face, coefficients.mesh, shared.faces[0][face], degree, diffusion, velocity);

        const FlatFace<dim> flat(coefficients.mesh, shared.faces[0][face]);
        const double *flows = &surface.flows[surface.index({face, 0})];
        surface.set_matrix(face,
                           &line->matrix(face, flat.project(diffusion)[0][0], flat.project(velocity)[0], flows)(0, 0));
        for (unsigned int end = 0; end < 2; ++end)
          if (surface.rules[surface.faces[surface.index({face, end})]] == FaceRule::open)
            surface.outflows[surface.index({face, end})] = {std::max(flows[end], 0.)};
      };
    return sides;
  }

  template <int dim>
  std::vector<InterfaceFace> InterfaceMesh<dim>::faces() const
  {
    const Mesh<dim> &mesh = medium.mesh;
    std::vector<InterfaceFace> list(areas.size());
    for (unsigned int face = 0; face < list.size(); ++face)
    {
      const CellFace first = coefficient_side(face, 0);
      const dealii::Point<dim> centre = mesh.geometry(first.cell).face_centre(first.face);
      dealii::Tensor<1, dim> normal = mesh.geometry(first.cell).normal(first.face);
      normal /= first.cell == interface.faces[0][face].cell ? normal.norm() : -normal.norm();
      const Tangents<dim - 1, dim> t = unit_tangents(normal);

      InterfaceFace &result = list[face];
      result.centre = in_space<dim>(centre);
      result.normal = in_space(normal);
      result.area = areas[face];
      for (unsigned int k = 0; k < dim - 1; ++k)
      {
        const auto [low, high] = span(face, t[k]);
        result.widths[k] =
          ridge_counts[face] > 0 ? high - low : std::max(high - low, mesh.geometry(first.cell).depth(first.face));
      }
      for (unsigned int d = 0; d < dim; ++d)
        result.extent += std::abs(normal[d]) * (mesh.upper_corner[d] - mesh.lower_corner[d]);

      for (unsigned int side = 0; side < 2; ++side)
      {
        const CellFace f = coefficient_side(face, side);
        const CellGeometry<dim> shape = mesh.geometry(f.cell);
        const dealii::SymmetricTensor<2, dim> &diffusion = medium.diffusions[f.cell];
        const dealii::Tensor<1, dim> velocity = medium.velocity(f.cell);
        result.depths[side] =
          shape.is_free() || shape.is_thin() ? shape.depth(f.face) : 2 * std::abs((centre - shape.centre()) * normal);
        result.is_fracture[side] = shape.is_wall(f.face);
        InterfaceSide &own = result.sides[side];
        own.capacity = medium.capacities[f.cell];
        own.decay_rate = medium.decay_rates[f.cell];
        own.normal_velocity = medium.flows[mesh.index(interface.faces[side][face])] / areas[face];
        own.normal_diffusion = normal * (diffusion * normal);
        if (shape.is_rim(f.face))
        {
          // Fractures meet at any angle, and with any apertures. Nothing passes along the ridge.
          const dealii::Tensor<1, dim> rim = shape.normal(f.face);
          own.normal_diffusion = rim * (diffusion * rim) / rim.norm() / areas[face];
          own.capacity *= rim.norm() / areas[face];
          continue;
        }
        for (unsigned int k = 0; k < dim - 1; ++k)
        {
          own.tangential_velocity[k] = velocity * t[k];
          for (unsigned int l = 0; l < dim - 1; ++l)
            own.tangential_diffusion[k][l] = t[k] * (diffusion * t[l]);
        }
      }
    }
    return list;
  }

  template <int dim>
  InterfaceModel InterfaceMesh<dim>::model(const std::vector<InterfaceFace> &faces) const
  {
    InterfaceModel result;
    result.subdomains = interface.subdomains;
    result.n_tangents = dim - 1;
    result.fixed_rim = std::count(rules.begin(), rules.end(), FaceRule::open) == 0 &&
                       std::count(rules.begin(), rules.end(), FaceRule::fixed) > 0;
    result.sides[0].capacity = result.sides[1].capacity = 0;

    const double total_area = std::accumulate(areas.begin(), areas.end(), 0.);
    std::array<double, 2> low = {HUGE_VAL, HUGE_VAL}, high = {-HUGE_VAL, -HUGE_VAL};
    result.spacing = faces.front().widths;
    for (unsigned int face = 0; face < faces.size(); ++face)
    {
      for (unsigned int side = 0; side < 2; ++side)
        add_share(result.sides[side], areas[face] / total_area, faces[face].sides[side]);

      dealii::Tensor<1, dim> normal;
      for (unsigned int d = 0; d < dim; ++d)
        normal[d] = faces[face].normal[d];
      for (unsigned int k = 0; k < dim - 1; ++k)
      {
        const auto [first, last] = span(face, unit_tangents(normal)[k]);
        result.spacing[k] = std::min(result.spacing[k], faces[face].widths[k]);
        low[k] = std::min(low[k], first);
        high[k] = std::max(high[k], last);
      }
    }
    for (unsigned int k = 0; k < dim - 1; ++k)
      result.length[k] = dim == 2 ? total_area : high[k] - low[k];
    for (unsigned int k = 0; k < dim - 1 && ridges.size() < 2 * faces.size(); ++k)
      result.length[k] = std::max(result.length[k], result.spacing[k]); // rims have no width
    return result;
  }

  template std::set<Mesh<2>::Ridge> fixed_ridges(const Medium<2> &);
  template std::set<Mesh<3>::Ridge> fixed_ridges(const Medium<3> &);
  template class InterfaceMesh<2>;
  template class InterfaceMesh<3>;
} // namespace ventcel
