#include <ventcel/base/input_error.h>
#include <ventcel/fem/partition.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/model/timetable.h>

#include <metis.h>

#include <algorithm>
#include <mutex>
#include <numeric>
#include <set>

namespace ventcel
{
  namespace
  {
    /// The cells and their neighbours, as METIS takes them. Empty weights are all equal.
    struct CellGraph
    {
      std::vector<idx_t> offsets = {0};
      std::vector<idx_t> neighbours;
      std::vector<idx_t> cell_weights;
      std::vector<idx_t> face_weights;

      std::vector<unsigned int> partition(const unsigned int n_parts)
      {
        idx_t n_cells = offsets.size() - 1, n_constraints = 1, n = n_parts, cut = 0;
        std::vector<idx_t> parts(n_cells);
        const auto or_null = [](std::vector<idx_t> &weights) { return weights.empty() ? nullptr : weights.data(); };

        // METIS draws from one sequence of random numbers for the whole process.
        static std::mutex turn;
        const std::lock_guard lock(turn);
        const auto divide = n_parts <= 8 ? METIS_PartGraphRecursive : METIS_PartGraphKway;
        if (divide(&n_cells, &n_constraints, offsets.data(), neighbours.data(), or_null(cell_weights), nullptr,
                   or_null(face_weights), &n, nullptr, nullptr, nullptr, &cut, parts.data()) != METIS_OK)
          throw std::runtime_error("METIS could not partition the mesh");
        return {parts.begin(), parts.end()};
      }
    };

    /// METIS leaves parts empty when they are to be very small.
    std::vector<unsigned int> without_empty_parts(std::vector<unsigned int> parts, const unsigned int n_parts)
    {
      std::vector<unsigned int> sizes(n_parts), empty;
      for (const unsigned int part : parts)
        ++sizes[part];
      for (unsigned int part = 0; part < n_parts; ++part)
        if (sizes[part] == 0)
          empty.push_back(part);
      for (unsigned int &part : parts)
        if (!empty.empty() && sizes[part] > 1)
        {
          --sizes[part];
          part = empty.back();
          empty.pop_back();
        }
      return parts;
    }

    /// Whole numbers in the proportions of these positive values, drawn together by a power so that their sum fits.
    std::vector<idx_t> whole_weights(const std::vector<double> &values)
    {
      std::vector<idx_t> weights;
      if (values.empty())
        return weights;
      const auto [least, largest] = std::minmax_element(values.begin(), values.end());
      const double range = *largest / *least, room = std::clamp(2e8 / double(values.size()), 1., 1e4);
      const double power = range > room ? std::log(room) / std::log(range) : 1, unit = std::clamp(room / range, 1., 4.);
      for (const double value : values)
        weights.push_back(std::lround(unit * std::pow(value / *least, power)));
      return weights;
    }

    /// That of the two half cells in series, and the water that passes.
    template <int dim>
    double face_conductance(const Medium<dim> &medium, const CellFace face)
    {
      double resistance = 0, flow = 0;
      for (const CellFace side : {face, medium.mesh.across(face)})
      {
        const CellGeometry<dim> cell = medium.mesh.geometry(side.cell);
        const dealii::Tensor<1, dim> normal = cell.normal(side.face);
        resistance += cell.volume() / 2 / (normal * (medium.diffusions[side.cell] * normal));
        flow += std::abs(medium.flows[medium.mesh.index(side)]) / 2;
      }
      return 1 / resistance + flow;
    }

    /// The steps that each material needs over all periods.
    template <int dim>
    std::vector<double> steps_of_materials(const Problem<dim> &problem, const TimeSettings &time)
    {
      std::vector<double> sums;
      for (const Material<dim> &material : problem.materials)
      {
        double &sum = sums.emplace_back();
        for (unsigned int period = 0; period < time.ends.size(); ++period)
        {
          const std::vector<unsigned int> &listed =
            entry_for_period(time.steps, period, time.ends.size(), "Time/Steps");
          if (!material.steps.empty())
            sum += entry_for_period(material.steps, period, time.ends.size(),
                                    section_name("Material", material.name) + "/Steps");
          else if (!listed.empty())
            sum += *std::min_element(listed.begin(), listed.end());
        }
        sum = std::max(sum, 1.);
      }
      return sums;
    }

    template <int dim>
    std::vector<unsigned int> weighted_partition(const Medium<dim> &medium, const Settings &settings)
    {
      const Mesh<dim> &mesh = medium.mesh;
      const unsigned int n_parts = settings.decomposition.n_parts;
      if (n_parts == 0 || n_parts > mesh.n_cells())
        throw InputError("Decomposition/Subdomains",
                         "expected from 1 to " + std::to_string(mesh.n_cells()) + " subdomains, the number of cells");

      const std::vector<double> material_steps = steps_of_materials(medium.problem, settings.time);
      CellGraph graph;
      std::vector<double> steps, conductances;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        steps.push_back(material_steps[medium.regions.material_of_cell[cell]]);
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const unsigned int other = mesh.across({cell, face}).cell; other != invalid_index)
          {
            graph.neighbours.push_back(other);
            conductances.push_back(face_conductance(medium, {cell, face}));
          }
        graph.offsets.push_back(graph.neighbours.size());
      }
      graph.cell_weights = whole_weights(steps);
      graph.face_weights = whole_weights(conductances);
      return without_empty_parts(graph.partition(n_parts), n_parts);
    }
  } // namespace

  template <int dim>
  std::vector<unsigned int> assign_cells(const Medium<dim> &medium, const Settings &settings)
  {
    const Partition partition = settings.decomposition.partition;
    if (partition == Partition::given)
      return {medium.mesh.subdomain_ids.begin(), medium.mesh.subdomain_ids.end()};
    if (partition == Partition::graph)
      return weighted_partition(medium, settings);

    std::vector<unsigned int> subdomains(medium.mesh.n_cells());
    unsigned int number = 0;
    for (const std::vector<unsigned int> &cells : medium.regions.material_cells)
    {
      for (const unsigned int cell : cells)
        subdomains[cell] = number;
      number += partition == Partition::materials && !cells.empty();
    }
    return subdomains;
  }

  template <int dim>
  std::vector<unsigned int> bisection(const Mesh<dim> &mesh, const std::vector<unsigned int> &axes)
  {
    std::vector<dealii::Point<dim>> centres(axes.empty() ? 0 : mesh.n_cells());
    for (unsigned int cell = 0; cell < centres.size(); ++cell)
      centres[cell] = mesh.geometry(cell).centre();

    // Each part is a range of these cells.
    std::vector<unsigned int> cells(mesh.n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    std::set<std::size_t> limits = {0, cells.size()};
    for (const unsigned int axis : axes)
    {
      const std::vector<std::size_t> before(limits.begin(), limits.end());
      for (std::size_t part = 0; part + 1 < before.size(); ++part)
      {
        const auto begin = cells.begin() + before[part], end = cells.begin() + before[part + 1],
                   middle = begin + (end - begin) / 2;
        std::nth_element(begin, middle, end,
                         [&](const auto a, const auto b)
                         { return std::pair(centres[a][axis], a) < std::pair(centres[b][axis], b); });
        const double plane = centres[*middle][axis] - mesh.geometry(*middle).widths()[axis] / 2;
        limits.insert(std::partition(begin, end, [&](const unsigned int cell) { return centres[cell][axis] < plane; }) -
                      cells.begin());
      }
    }

    std::vector<unsigned int> parts(cells.size());
    for (std::size_t i = 1; i < cells.size(); ++i)
      parts[cells[i]] = parts[cells[i - 1]] + limits.count(i);
    return parts;
  }

  template <int dim>
  std::vector<unsigned int> unweighted_partition(const Mesh<dim> &mesh, const unsigned int n_parts)
  {
    // METIS depends on the order of the neighbours: the cell itself, then the others by their numbers.
    CellGraph graph;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      graph.neighbours.push_back(cell);
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        if (const unsigned int other = mesh.across({cell, face}).cell; other != invalid_index)
          graph.neighbours.push_back(other);
      std::sort(graph.neighbours.begin() + graph.offsets.back() + 1, graph.neighbours.end());
      graph.offsets.push_back(graph.neighbours.size());
    }
    return without_empty_parts(graph.partition(n_parts), n_parts);
  }

  template std::vector<unsigned int> assign_cells(const Medium<2> &, const Settings &);
  template std::vector<unsigned int> assign_cells(const Medium<3> &, const Settings &);
  template std::vector<unsigned int> bisection(const Mesh<2> &, const std::vector<unsigned int> &);
  template std::vector<unsigned int> bisection(const Mesh<3> &, const std::vector<unsigned int> &);
  template std::vector<unsigned int> unweighted_partition(const Mesh<2> &, unsigned int);
  template std::vector<unsigned int> unweighted_partition(const Mesh<3> &, unsigned int);
} // namespace ventcel
