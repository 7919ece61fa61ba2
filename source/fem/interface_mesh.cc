#include <ventcel/fem/element_cell.h>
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

    /// A face as a cell of one dimension lower, in its mean plane.
    template <int dim>
    struct FlatFace
    {
      FlatFace(const Mesh<dim> &mesh, const CellFace face)
        : axes(plane_of(mesh, face))
        , geometry(mesh.face_shape(face), [&](const unsigned int v) { return project(edge(mesh, face, v)); })
      {
      }

      static dealii::Tensor<1, dim> edge(const Mesh<dim> &mesh, const CellFace face, const unsigned int v)
      {
        return mesh.vertices[mesh.face_vertex(face, v)] - mesh.vertices[mesh.face_vertex(face, 0)];
      }

      /// Unit axes in which the face is positively oriented.
      static Tangents<dim - 1, dim> plane_of(const Mesh<dim> &mesh, const CellFace face)
      {
        const dealii::Tensor<1, dim> first = edge(mesh, face, 1);
        if constexpr (dim == 2)
          return {first / first.norm()};
        else
        {
          const dealii::Tensor<1, 3> normal = (mesh.points_outward(face) ? 1. : -1.) *
                                              mesh.geometry(face.cell).normal(face.face),
                                     second = cross_product_3d(normal, first), along = cross_product_3d(second, normal);
          return {along / along.norm(), second / second.norm()};
        }
      }

      dealii::Tensor<1, dim - 1> project(const dealii::Tensor<1, dim> &vector) const
      {
        dealii::Tensor<1, dim - 1> result;
        for (unsigned int k = 0; k < dim - 1; ++k)
          result[k] = axes[k] * vector;
        return result;
      }

      dealii::SymmetricTensor<2, dim - 1> project(const dealii::SymmetricTensor<2, dim> &tensor) const
      {
        dealii::SymmetricTensor<2, dim - 1> result;
        for (unsigned int k = 0; k < dim - 1; ++k)
          for (unsigned int l = 0; l <= k; ++l)
            result[k][l] = axes[k] * (tensor * axes[l]);
        return result;
      }

      Tangents<dim - 1, dim> axes;
      CellGeometry<dim - 1> geometry;
    };

    /// The polynomial element of one degree less on a face, with the modes that the face has in the bulk.
    template <int dim>
    void assemble_on_face(HybridCells &surface, const unsigned int number, const Mesh<dim> &mesh, const CellFace face,
                          const unsigned int degree, const dealii::SymmetricTensor<2, dim> &diffusion,
                          const dealii::Tensor<1, dim> &velocity)
    {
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
        const auto [first, second] = mesh.ridge(face, r);
        Tangents<dim - 2, dim - 1> along;
        along.fill(flat.project(mesh.vertices[second] - mesh.vertices[first]));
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
        ends.push_back({mesh.vertices[mesh.face_vertex(face, 0)], mesh.vertices[mesh.face_vertex(face, 1)]});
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
  {
    // A ridge is on the rim until a second face touches it. Fixed values at cross points would double the iterations.
    std::map<typename Mesh<dim>::Ridge, unsigned int> numbers;
    const std::vector<CellFace> &list = interface.faces[0];
    for (const CellFace &face : list)
      ridges_per_face = std::max(ridges_per_face, medium.mesh.n_ridges(face));
    ridges.resize(list.size() * ridges_per_face);
    for (std::size_t face = 0; face < list.size(); ++face)
      for (unsigned int r = 0; r < medium.mesh.n_ridges(list[face]); ++r)
      {
        const auto [entry, is_new] = numbers.try_emplace(medium.mesh.ridge(list[face], r), numbers.size());
        ridges[face * ridges_per_face + r] = entry->second;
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
    const dealii::Point<dim> &origin = medium.mesh.vertex(interface.faces[0][0].cell, 0);
    std::pair<double, double> ends = {HUGE_VAL, -HUGE_VAL};
    for (unsigned int v = 0; v < describe(medium.mesh.face_shape(f)).n_vertices; ++v)
    {
      const double along = (medium.mesh.vertices[medium.mesh.face_vertex(f, v)] - origin) * direction;
      ends = {std::min(ends.first, along), std::max(ends.second, along)};
    }
    return ends;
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
    Surface blank = degree == 0 && !line ? Surface(areas.size(), ridges_per_face, Advection::centered)
                                         : Surface(areas.size(), ridges_per_face,
                                                   {bulk.modes.face, line ? 1 : n_polynomials(dim - 2, degree - 1)});
    const Discretization of_bulk{bulk.scheme.element == ElementKind::raviart_thomas ? Advection::centered
                                                                                    : Advection::upwind};
    blank.count_faces([&](const unsigned int face) { return mesh.n_ridges(interface.faces[0][face]); });
    blank.faces = ridges;
    blank.rules = rules;

    std::array<Surface, 2> sides = {blank, std::move(blank)};
    for (unsigned int face = 0; face < areas.size(); ++face)
    {
      const FlatFace<dim> flat(mesh, interface.faces[0][face]);
      const RaviartThomas<dim - 1> element(flat.geometry);
      for (unsigned int side = 0; side < 2; ++side)
      {
        HybridCells &space = sides[side];
        const auto [cell, number] = interface.faces[side][face];
        const CellGeometry<dim> shape = mesh.geometry(cell);

        space.cells[face] = {areas[face], medium.capacities[cell], medium.decay_rates[cell]};

        space.boxes[face] =
          make_box(shape.face_centre(number), shape.widths(), mesh.vertex(interface.faces[0][0].cell, 0));
        if (space.is_mimetic())
        {
          const Discretization scheme = bulk.is_mimetic() ? medium.scheme_of(cell) : of_bulk;
          space.advections[face] = scheme.advection;
          element.conductance(flat.project(medium.diffusions[cell]), scheme.lumping,
                              &space.conductances[space.index({face, 0}) * ridges_per_face], ridges_per_face);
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
      const CellFace first = interface.faces[0][face];
      const dealii::Point<dim> centre = mesh.geometry(first.cell).face_centre(first.face);
      dealii::Tensor<1, dim> normal = mesh.geometry(first.cell).normal(first.face);
      normal /= normal.norm();
      const Tangents<dim - 1, dim> t = unit_tangents(normal);

      InterfaceFace &result = list[face];
      result.centre = in_space<dim>(centre);
      result.normal = in_space(normal);
      result.area = areas[face];
      for (unsigned int k = 0; k < dim - 1; ++k)
      {
        const auto [low, high] = span(face, t[k]);
        result.widths[k] = high - low;
      }
      for (unsigned int d = 0; d < dim; ++d)
        result.extent += std::abs(normal[d]) * (mesh.upper_corner[d] - mesh.lower_corner[d]);

      for (unsigned int side = 0; side < 2; ++side)
      {
        const CellFace f = interface.faces[side][face];
        const dealii::SymmetricTensor<2, dim> &diffusion = medium.diffusions[f.cell];
        const dealii::Tensor<1, dim> velocity = medium.velocity(f.cell);
        result.depths[side] = 2 * std::abs((centre - mesh.geometry(f.cell).centre()) * normal);
        InterfaceSide &own = result.sides[side];
        own.capacity = medium.capacities[f.cell];
        own.decay_rate = medium.decay_rates[f.cell];
        own.normal_velocity = medium.flows[mesh.index(f)] / areas[face];
        own.normal_diffusion = normal * (diffusion * normal);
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
    return result;
  }

  template std::set<Mesh<2>::Ridge> fixed_ridges(const Medium<2> &);
  template std::set<Mesh<3>::Ridge> fixed_ridges(const Medium<3> &);
  template class InterfaceMesh<2>;
  template class InterfaceMesh<3>;
} // namespace ventcel
