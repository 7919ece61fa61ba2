#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/flow/carried_water.h>
#include <ventcel/flow/given_flow.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    void integrate_velocity(const Mesh<dim> &mesh, const CoefficientBatch<dim> &batch, const double time,
                            std::vector<double> &flows)
    {
      const auto &velocity = batch.material.velocity;
      const bool uniform =
        std::all_of(velocity.begin(), velocity.end(), [](const Field<dim> &u) { return u.constant().has_value(); });

      std::vector<dealii::Point<dim>> points;
      std::vector<std::pair<std::size_t, dealii::Tensor<1, dim>>> places_and_normals;
      for (const unsigned int number : batch.cells)
      {
        const CellGeometry<dim> cell = mesh.geometry(number);
        for (unsigned int face = 0; face < cell.n_faces(); ++face)
          cell.sample_face(face, uniform ? 1 : 2,
                           [&](const dealii::Point<dim> &point, const dealii::Tensor<1, dim> &normal)
                           {
                             points.push_back(point);
                             places_and_normals.emplace_back(mesh.index({number, face}), normal);
                           });
      }

      const std::string key = section_name("Material", batch.material.name) + "/Velocity";
      for (unsigned int d = 0; d < dim; ++d)
      {
        const std::vector<double> u = NamedField<dim>(velocity[d], key).at(points, time);
        for (std::size_t i = 0; i < u.size(); ++i)
          flows[places_and_normals[i].first] += u[i] * places_and_normals[i].second[d];
      }
    }

    /// Through a fracture's walls goes the rock's flow, and through its tips none. A junction passes on what it gets.
    template <int dim>
    void connect_fractures(const Mesh<dim> &mesh, std::vector<double> &flows)
    {
      std::vector<bool> is_outer(flows.size());
      for (const auto &boundary : mesh.boundary_faces)
        is_outer[mesh.index(boundary.face)] = true;
      for (unsigned int cell = mesh.n_bulk_cells(); cell < mesh.n_cells(); ++cell)
      {
        double gained = 0;
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        {
          const CellFace other = mesh.across({cell, face});
          double &flow = flows[mesh.index({cell, face})];
          if (other.cell == invalid_index)
            flow = !is_outer[mesh.index({cell, face})] ? 0 : mesh.is_junction(cell) ? gained : flow;
          else if (mesh.is_junction(cell) || !mesh.is_thin(other.cell))
            flow = -flows[mesh.index(other)];
          gained -= flow;
        }
      }
    }
  } // namespace

  template <int dim>
  Flow GivenFlowSource<dim>::integrate(const double time) const
  {
    const Mesh<dim> &cells = this->mesh;
    Flow result;
    result.sources = this->sources_at(time);
    result.formula_time = time;
    result.flows.resize(cells.index({cells.n_cells(), 0}));
    for_each_batch(cells, this->problem, this->regions,
                   [&](const CoefficientBatch<dim> &batch) { integrate_velocity(cells, batch, time, result.flows); });
    if (cells.n_fracture_cells > 0)
      connect_fractures(cells, result.flows);
    require_carried_water(cells, this->problem, result, time);
    return result;
  }

  template <int dim>
  std::shared_ptr<const Flow> GivenFlowSource<dim>::flow_at(const double time, std::shared_ptr<const Flow> last)
  {
    Flow result = integrate(time);
    if (last && last->flows == result.flows && last->sources == result.sources)
      return last;
    return std::make_shared<const Flow>(std::move(result));
  }

  template class GivenFlowSource<2>;
  template class GivenFlowSource<3>;
} // namespace ventcel
