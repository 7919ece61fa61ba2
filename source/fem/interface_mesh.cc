#include <ventcel/fem/interface_mesh.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/tria.h>

#include <map>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// The Jacobians of the faces at these points: `[face * points.size() + q]`.
    ///
    /// A deal.II triangulation cannot branch, as an interface may, so each face gets vertices of its own. deal.II
    /// orients such loose cells in quadratic time, so they go in patches.
    template <int dim>
    std::vector<Tangents<dim - 1, dim>> surface_tangents(const Mesh<dim> &mesh, const std::vector<CellFace> &faces,
                                                         const std::vector<dealii::Point<dim - 1>> &points)
    {
      constexpr std::size_t patch_size = 128;
      const dealii::FE_DGQ<dim - 1, dim> constants(0);
      std::vector<Tangents<dim - 1, dim>> tangents;
      for (std::size_t first = 0; first < faces.size(); first += patch_size)
      {
        std::vector<dealii::Point<dim>> vertices;
        std::vector<dealii::CellData<dim - 1>> cells(std::min(patch_size, faces.size() - first));
        for (std::size_t c = 0; c < cells.size(); ++c)
          for (unsigned int v = 0; v < cells[c].vertices.size(); ++v)
          {
            const CellFace face = faces[first + c];
            cells[c].vertices[v] = vertices.size();
            vertices.emplace_back(mesh.vertex(face.cell, face_vertex(face.face, v)) - mesh.vertex(face.cell, 0));
          }
        dealii::Triangulation<dim - 1, dim> surface;
        surface.create_triangulation(vertices, cells, {});

        dealii::FEValues<dim - 1, dim> values(constants, dealii::Quadrature<dim - 1>(points), dealii::update_jacobians);
        for (const auto &cell : surface.active_cell_iterators())
        {
          values.reinit(cell);
          for (unsigned int q = 0; q < points.size(); ++q)
          {
            const auto columns = values.jacobian(q).transpose();
            Tangents<dim - 1, dim> &t = tangents.emplace_back();
            for (unsigned int k = 0; k < dim - 1; ++k)
              t[k] = columns[k];
          }
        }
      }
      return tangents;
    }

    /// The flow of the tangential part of u through a ridge, from the Jacobian at its middle.
    template <int dim>
    double ridge_flow(const Tangents<dim - 1, dim> &t, const unsigned int ridge, const dealii::Tensor<1, dim> &u)
    {
      const dealii::Tensor<2, dim - 1> metric = raviart_thomas::pull_back<dim - 1, dim>(t, 1.);
      dealii::Tensor<1, dim - 1> along;
      for (unsigned int k = 0; k < dim - 1; ++k)
        along[k] = t[k] * u;
      return face_sign(ridge) * std::sqrt(determinant(metric)) * (invert(metric) * along)[face_axis(ridge)];
    }

    /// Unit tangents that follow the axes after the one nearest to the normal, so that they agree between faces.
    template <int dim>
    Tangents<dim - 1, dim> unit_tangents(const dealii::Tensor<1, dim> &normal)
    {
      unsigned int nearest = 0;
      for (unsigned int d = 1; d < dim; ++d)
        if (std::abs(normal[d]) > std::abs(normal[nearest]) * (1 + 1e-6))
          nearest = d;

      Tangents<dim - 1, dim> t{};
      for (unsigned int k = 0; k < dim - 1; ++k)
      {
        t[k][(nearest + 1 + k) % dim] = 1;
        t[k] -= (t[k] * normal) * normal;
        if (k == 1)
          t[k] -= (t[k] * t[0]) * t[0];
        t[k] /= t[k].norm();
      }
      return t;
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
          for (unsigned int r = 0; r < 2 * (dim - 1); ++r)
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
    for (const CellFace &face : interface.faces[0])
      for (unsigned int r = 0; r < ridges_per_face; ++r)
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
    const dealii::Point<dim> &origin = medium.mesh.vertex(interface.faces[0][0].cell, 0);
    std::pair<double, double> ends = {HUGE_VAL, -HUGE_VAL};
    for (unsigned int v = 0; v < CellGeometry<dim>::n_vertices / 2; ++v)
    {
      const double along = (medium.mesh.vertex(f.cell, face_vertex(f.face, v)) - origin) * direction;
      ends = {std::min(ends.first, along), std::max(ends.second, along)};
    }
    return ends;
  }

  template <int dim>
  std::array<HybridCells, 2> InterfaceMesh<dim>::assemble() const
  {
    // The quadrature points, then the middles of the ridges.
    const dealii::Quadrature<dim - 1> rule = raviart_thomas::quadrature<dim - 1>(medium.discretization.lumping);
    std::vector<dealii::Point<dim - 1>> points = rule.get_points();
    for (unsigned int r = 0; r < ridges_per_face; ++r)
      points.emplace_back(reference_centre<dim - 1>())[face_axis(r)] = r % 2;
    const auto tangents = surface_tangents(medium.mesh, interface.faces[0], points);

    std::array<HybridCells, 2> sides;
    for (unsigned int side = 0; side < 2; ++side)
    {
      HybridCells &space = sides[side] = HybridCells(areas.size(), ridges_per_face, medium.discretization.advection);
      space.faces = ridges;
      space.rules = rules;
      for (unsigned int face = 0; face < areas.size(); ++face)
      {
        const auto [cell, number] = interface.faces[side][face];
        const CellGeometry<dim> shape = medium.mesh.geometry(cell);
        const auto *t = &tangents[face * points.size()];
        space.cells[face] = {areas[face], medium.capacities[cell], medium.decay_rates[cell]};
        space.boxes[face] =
          make_box(shape.face_centre(number), shape.widths(), medium.mesh.vertex(interface.faces[0][0].cell, 0));
        raviart_thomas::conductance(
          rule, [t](const unsigned int q) { return t[q]; }, medium.diffusions[cell],
          &space.conductances[space.index({face, 0}) * ridges_per_face]);
        for (unsigned int r = 0; r < ridges_per_face; ++r)
          space.flows[space.index({face, r})] = ridge_flow<dim>(t[rule.size() + r], r, medium.velocity(cell));
      }
    }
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
