#include <ventcel/base/input_error.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/points.h>

#include <algorithm>
#include <map>
#include <utility>

namespace ventcel
{
  namespace
  {
    template <int dim>
    CellForm point_form(const CellGeometry<dim> &cell, const dealii::Point<dim> &point)
    {
      CellForm form = {1.};
      const auto weights = RaviartThomas<dim>(cell).point_weights(point);
      form.insert(form.end(), weights.begin(), weights.end());
      return form;
    }
  } // namespace

  template <int dim>
  std::vector<Probe> locate_points(const Mesh<dim> &mesh, const OutputSettings &output)
  {
    std::vector<std::vector<double>> coordinates = output.points;
    for (const Observation &observation : output.observations)
      coordinates.push_back(observation.point);
    const auto key = [&, n = output.points.size()](const unsigned int p)
    { return p < n ? "Output/Points" : section_name("Observation", output.observations[p - n].name) + "/Point"; };

    std::vector<dealii::Point<dim>> points(coordinates.size());
    std::multimap<double, unsigned int> pending; // by x
    std::vector<Probe> probes(points.size());
    for (unsigned int p = 0; p < points.size(); ++p)
    {
      if (const auto cell =
            p < output.points.size() ? std::nullopt : output.observations[p - output.points.size()].cell)
      {
        if (*cell >= mesh.n_bulk_cells())
          throw InputError(key(p), "the mesh has no cell " + std::to_string(*cell));
        probes[p] = {p, *cell, {1.}};
        continue;
      }
      if (coordinates[p].size() != dim)
        throw InputError(key(p), "expected " + std::to_string(dim) + " coordinates for each point");
      for (unsigned int d = 0; d < dim; ++d)
        points[p][d] = coordinates[p][d];
      pending.emplace(points[p][0], p);
    }

    const unsigned int n_candidates = mesh.n_bulk_cells() + mesh.n_fracture_cells;
    for (unsigned int turn = 0; turn < n_candidates && !pending.empty(); ++turn)
    {
      const unsigned int cell = (mesh.n_bulk_cells() + turn) % n_candidates; // a point on a fracture is in it
      const CellGeometry<dim> shape = mesh.geometry(cell);
      const dealii::Point<dim> centre = shape.centre();
      const dealii::Tensor<1, dim> reach = 2 * shape.widths();
      for (auto entry = pending.lower_bound(centre[0] - reach[0]);
           entry != pending.end() && entry->first <= centre[0] + reach[0];)
      {
        const unsigned int p = entry->second;
        const auto near = [&](const unsigned int d) { return std::abs(points[p][d] - centre[d]) <= reach[d]; };
        if (const auto reference = near(1) && near(dim - 1) ? shape.locate(points[p]) : std::nullopt)
        {
          probes[p] = {p, cell, point_form(shape, points[p]), in_space<dim>(*reference)};
          entry = pending.erase(entry);
        }
        else
          ++entry;
      }
    }

    if (!pending.empty())
      throw InputError(key(pending.begin()->second), "the point " + point_text(points[pending.begin()->second]) +
                                                       " is outside the mesh, which spans " +
                                                       point_text(mesh.lower_corner) + " to " +
                                                       point_text(mesh.upper_corner));
    return probes;
  }

  template <int dim>
  std::optional<double> head_at(const Mesh<dim> &mesh, const Flow &flow, const Probe &probe)
  {
    if (flow.heads.empty())
      return {};
    const double cell_head = flow.heads[probe.cell];
    double rise = 0;
    for (unsigned int face = 0; face + 1 < probe.form.size() && !flow.face_heads.empty(); ++face)
      rise += probe.form[1 + face] * (flow.face_heads[mesh.index({probe.cell, face})] - cell_head);
    return cell_head + rise;
  }

  template <int dim>
  Probe on_element(Probe probe, const Medium<dim> &medium, const Space<dim> &space)
  {
    if (probe.form.size() == 1) // a cell's mean
      return probe;
    if (space.modes.cell > 1)
    {
      dealii::Point<dim> reference;
      std::copy_n(probe.reference.begin(), dim, &reference[0]);
      probe.form.resize(space.modes.cell);
      space.cell_modes(probe.cell).values(reference, probe.form.data());
      return probe;
    }

    if (medium.is_held(probe.cell))
      return {probe.point, probe.cell, {1.}, probe.reference};

    for (unsigned int face = 0; face < medium.mesh.n_faces(probe.cell); ++face)
      if (medium.is_idle({probe.cell, face}))
        probe.form[0] += std::exchange(probe.form[1 + face], 0);
    return probe;
  }

  template Probe on_element(Probe, const Medium<2> &, const Space<2> &);
  template Probe on_element(Probe, const Medium<3> &, const Space<3> &);
  template std::vector<Probe> locate_points(const Mesh<2> &, const OutputSettings &);
  template std::vector<Probe> locate_points(const Mesh<3> &, const OutputSettings &);
  template std::optional<double> head_at(const Mesh<2> &, const Flow &, const Probe &);
  template std::optional<double> head_at(const Mesh<3> &, const Flow &, const Probe &);
} // namespace ventcel
