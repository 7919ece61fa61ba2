#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/fem/mass_rates.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/data_range.h>
#include <ventcel/modflow/model.h>

#include <algorithm>
#include <mutex>

namespace ventcel
{
  namespace
  {
    /// It passes over NaN.
    void include(DataRange &range, const double value)
    {
      range.low = std::min(range.low, value);
      range.high = std::max(range.high, value);
    }

    void include(DataRange &range, const DataRange &other)
    {
      range.low = std::min(range.low, other.low);
      range.high = std::max(range.high, other.high);
    }

    void include_source(DataRange &range, const DataRange &rates)
    {
      include(range, DataRange{rates.low < 0 ? -HUGE_VAL : HUGE_VAL, rates.high > 0 ? HUGE_VAL : -HUGE_VAL});
    }

    /// Finds the ranges of fields over a run.
    template <int dim>
    struct RangeSampler
    {
      using Points = typename Field<dim>::Points;

      DataRange on_cells(const Field<dim> &field, const std::vector<unsigned int> &cells) const
      {
        return sample(field, cells.size(),
                      [&](const std::size_t i, Points &points)
                      {
                        add_corners(mesh.geometry(cells[i]).centre(), mesh.cell_shapes[cells[i]], points,
                                    [&](const unsigned int v) { return mesh.vertex(cells[i], v); });
                      });
      }

      DataRange on_faces(const Field<dim> &field, const std::vector<CellFace> &faces) const
      {
        return sample(field, faces.size(),
                      [&](const std::size_t i, Points &points)
                      {
                        const CellFace face = faces[i];
                        add_corners(mesh.geometry(face.cell).face_centre(face.face), mesh.face_shape(face), points,
                                    [&](const unsigned int v) { return mesh.vertices[mesh.face_vertex(face, v)]; });
                      });
      }

      /// At the ends of its screen.
      DataRange in_well(const Well<dim> &well) const
      {
        return sample(well.value, 2,
                      [&](const std::size_t i, Points &points)
                      {
                        dealii::Point<dim> &point = points.emplace_back(i == 0 ? mesh.lower_corner : mesh.upper_corner);
                        point[dim - 1] = well.screen ? (*well.screen)[i] : point[dim - 1];
                        point[0] = well.position[0];
                        point[1] = well.position[1];
                      });
      }

      DataRange scaled(const DataRange &values, const TimeFactor &factor) const
      {
        DataRange products;
        if (values.low > values.high || (values.low == 0 && values.high == 0))
          return values;
        const auto add = [&](const double scale)
        {
          include(products, scale * values.low);
          include(products, scale * values.high);
        };
        if (const TimeFactor::Table *table = factor.table())
        {
          add(factor.on_step(0, 1e-12 * end));
          for (const auto &[time, scale] : *table)
            if (time > 0 && time < end)
              add(scale);
        }
        else
          for (unsigned int k = 0, n = factor.is_constant() ? 1 : 1000; k <= n; ++k)
            add(factor.on_stage(0, end, end * k / n));
        return products;
      }

      const Mesh<dim> &mesh;
      double end;

    private:
      /// Just inside the vertices, as a formula may jump there.
      template <typename Vertex>
      static void add_corners(const dealii::Point<dim> &centre, const mesh::Shape shape, Points &points,
                              const Vertex &vertex)
      {
        points.push_back(centre);
        for (unsigned int v = 0; v < describe(shape).n_vertices; ++v)
          points.push_back(vertex(v) + 1e-12 * (centre - vertex(v)));
      }

      template <typename AddPoints>
      DataRange sample(const Field<dim> &field, const std::size_t n_items, const AddPoints &add_points) const
      {
        DataRange whole;
        if (field.constant() && n_items > 0)
          return {*field.constant(), *field.constant()};

        const unsigned int n_intervals =
          field.depends_on_time() ? std::clamp<std::size_t>(100000 / (n_items + 1), 4, 200) : 0;
        std::mutex mutex;
        const auto sample_chunk = [&](const std::size_t first, const std::size_t last)
        {
          Points points;
          for (std::size_t i = first; i < last; ++i)
            add_points(i, points);
          DataRange part;
          std::vector<double> values;
          for (unsigned int k = 0; k <= n_intervals; ++k)
          {
            field.evaluate(points, k == 0 ? 0 : end * k / n_intervals, values);
            for (const double value : values)
              include(part, value);
          }
          const std::lock_guard lock(mutex);
          include(whole, part);
        };
        try
        {
          for_each_chunk(n_items, batch_size, sample_chunk);
        }
        catch (const InputError &)
        {
          // The run itself may never need these places.
          return {-HUGE_VAL, HUGE_VAL};
        }
        return whole;
      }
    };

    template <int dim>
    void include_material(DataRange &range, const RangeSampler<dim> &sampler, const Material<dim> &material,
                          const std::vector<unsigned int> &cells)
    {
      include(range, sampler.on_cells(material.initial_value, cells));
      include_source(range, sampler.scaled(sampler.on_cells(material.source, cells), material.source_factor));
      if (material.fixed_concentration)
        include(range, sampler.on_cells(*material.fixed_concentration, cells));
      if (sampler.on_cells(material.water_source, cells).high > 0)
        include(range, sampler.on_cells(material.inflow_value, cells));
      if (sampler.on_cells(material.decay_rate, cells).high > 0)
        include(range, 0.);
    }

    template <int dim>
    void include_boundary(DataRange &range, const RangeSampler<dim> &sampler, const Boundary<dim> &boundary,
                          const std::vector<CellFace> &faces, const std::vector<CellFace> &inlets)
    {
      const DataRange values = sampler.scaled(
        sampler.on_faces(boundary.value, boundary.type == BoundaryType::open ? inlets : faces), boundary.factor);
      if (boundary.type != BoundaryType::flux)
        return include(range, values);
      include_source(range, values);
      if (!inlets.empty())
        include(range, 0.);
    }

    template <int dim>
    void include_package(DataRange &range, const RangeSampler<dim> &sampler, const Package<dim> &package,
                         const modflow::FlowSteps::Package &water, const Regions &regions)
    {
      if (!water.brings_water)
        return;
      DataRange values;
      if (package.value)
        for (const std::vector<unsigned int> &cells : regions.material_cells)
          include(values, sampler.on_cells(*package.value, cells));
      else if (const auto found = water.auxiliaries.find(package.auxiliary); found != water.auxiliaries.end())
        values = {found->second[0], found->second[1]};
      else
        values = {0, 0};
      include(range, sampler.scaled(values, package.factor));
    }
  } // namespace

  double DataRange::limit(double value, const double mean) const
  {
    const double size = std::max(std::isfinite(low) ? std::abs(low) : 0, std::isfinite(high) ? std::abs(high) : 0);
    const double slack = 1e-3 * std::max(size, std::abs(value));
    if (mean >= low - slack)
      value = std::max(value, std::min(low, mean));
    if (mean <= high + slack)
      value = std::min(value, std::max(high, mean));
    return value;
  }

  template <int dim>
  DataRange data_range(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions, const double end,
                       const Flow *steady_flow)
  {
    const RangeSampler<dim> sampler{mesh, end};
    DataRange range;
    const std::vector<double> mass_rates = mass_rates_per_volume(mesh, problem, regions);
    for (std::size_t m = 0; m < problem.materials.size(); ++m)
    {
      include_material(range, sampler, problem.materials[m], regions.material_cells[m]);
      include_source(range, sampler.scaled({mass_rates[m], mass_rates[m]}, problem.materials[m].source_factor));
    }

    const double noise = steady_flow ? 1e-12 * steady_flow->largest() : 0;
    for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
    {
      std::vector<CellFace> inlets;
      for (const CellFace &face : regions.boundary_faces[b])
        if (!steady_flow || steady_flow->flows[mesh.index(face)] < -noise)
          inlets.push_back(face);
      include_boundary(range, sampler, problem.boundaries[b], regions.boundary_faces[b], inlets);
    }

    for (const Well<dim> &well : problem.wells)
      if (well.rate.constant().value_or(1) > 0)
        include(range, sampler.scaled(sampler.in_well(well), well.factor));
    for (std::size_t p = 0; p < problem.packages.size(); ++p)
      include_package(range, sampler, problem.packages[p], problem.flow_model->steps.packages[p], regions);
    for (const Package<dim> &package : problem.packages)
      if (package.outflow_share < 1)
        include_source(range, range);
    return range;
  }

  template DataRange data_range(const Mesh<2> &, const Problem<2> &, const Regions &, double, const Flow *);
  template DataRange data_range(const Mesh<3> &, const Problem<3> &, const Regions &, double, const Flow *);
} // namespace ventcel
