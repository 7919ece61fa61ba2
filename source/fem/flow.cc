#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/fem/flow.h>
#include <ventcel/fem/hybrid_space.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    template <int dim>
    void integrate_velocity(const Mesh<dim> &mesh, const CoefficientBatch<dim> &batch, std::vector<double> &flows)
    {
      const auto &velocity = batch.material.velocity;
      const bool uniform =
        std::all_of(velocity.begin(), velocity.end(), [](const Field<dim> &u) { return u.constant().has_value(); });
      const unsigned int n_gauss_points = uniform ? 1 : 2;

      std::vector<dealii::Point<dim>> points;
      std::vector<dealii::Tensor<1, dim>> normals;
      std::vector<std::size_t> places;
      for (const unsigned int number : batch.cells)
      {
        const CellGeometry<dim> cell = mesh.geometry(number);
        for (unsigned int face = 0; face < cell.n_faces(); ++face)
          cell.sample_face(face, n_gauss_points,
                           [&](const dealii::Point<dim> &point, const dealii::Tensor<1, dim> &normal)
                           {
                             points.push_back(point);
                             normals.push_back(normal);
                             places.push_back(mesh.index({number, face}));
                           });
      }

      for (unsigned int d = 0; d < dim; ++d)
        if (velocity[d].constant() != 0.)
        {
          const std::vector<double> u = batch.named(velocity[d], "Velocity").at(points);
          for (std::size_t i = 0; i < u.size(); ++i)
            flows[places[i]] += u[i] * normals[i][d];
        }
    }

    template <int dim>
    std::vector<std::pair<CellFace, double>> boundary_heads(const Mesh<dim> &mesh, const Problem<dim> &problem,
                                                            const Regions &regions)
    {
      std::vector<std::pair<CellFace, double>> heads;
      for (unsigned int b = 0; b < problem.boundaries.size(); ++b)
        if (const Boundary<dim> &boundary = problem.boundaries[b]; boundary.head)
        {
          const std::vector<CellFace> &faces = regions.boundary_faces[b];
          const NamedField<dim> head(*boundary.head, section_name("Boundary", boundary.name) + "/Head");
          const std::vector<double> integrals = head.over_faces(mesh, faces, 0), areas = face_areas(mesh, faces);
          for (std::size_t i = 0; i < faces.size(); ++i)
            heads.emplace_back(faces[i], boundary.head->constant().value_or(integrals[i] / areas[i]));
        }
      return heads;
    }

    /// Without a head somewhere, a piece of the mesh has no unique solution.
    template <int dim>
    void require_a_head_for_each_piece(const Mesh<dim> &mesh, const std::vector<std::pair<CellFace, double>> &heads)
    {
      std::vector<bool> reached(mesh.n_cells());
      std::vector<unsigned int> pending;
      pending.reserve(heads.size());
      for (const auto &head : heads)
        pending.push_back(head.first.cell);
      while (!pending.empty())
      {
        const unsigned int cell = pending.back();
        pending.pop_back();
        if (cell == invalid_index || reached[cell])
          continue;
        reached[cell] = true;
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          pending.push_back(mesh.across({cell, face}).cell);
      }
      if (const auto left = std::find(reached.begin(), reached.end(), false); left != reached.end())
        throw InputError("Flow/Model",
                         "Darcy flow needs a boundary with a Head, and none is connected to the cell at " +
                           point_text(mesh.geometry(left - reached.begin()).centre()));
    }
  } // namespace

  template <int dim>
  std::vector<double> given_flows(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions)
  {
    std::vector<double> flows(mesh.index({mesh.n_cells(), 0}));
    for_each_batch(mesh, problem, regions,
                   [&](const CoefficientBatch<dim> &batch) { integrate_velocity(mesh, batch, flows); });
    return flows;
  }

  template <int dim>
  DarcyFlow darcy_flow(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions, const bool lumping,
                       const Communicator &communicator)
  {
    std::vector<dealii::SymmetricTensor<2, dim>> conductivities(mesh.n_cells());
    for_each_batch(mesh, problem, regions,
                   [&](const CoefficientBatch<dim> &batch)
                   {
                     const auto tensors = batch.tensors(batch.material.conductivity, "Conductivity");
                     for (std::size_t c = 0; c < tensors.size(); ++c)
                       if (!batch.is_positive_definite(conductivities[batch.cells[c]] = tensors[c]))
                         batch.refuse(c, "Conductivity", "is not positive definite",
                                      "; for a wall, give a million times less than around it");
                   });
    const auto heads = boundary_heads(mesh, problem, regions);
    require_a_head_for_each_piece(mesh, heads);

    DarcyFlow flow;
    if (communicator.is_root())
    {
      std::vector<unsigned int> cells(mesh.n_cells());
      std::iota(cells.begin(), cells.end(), 0);
      DarcySystem system;
      system.mesh = hybrid_space(mesh, cells, [](const unsigned int cell) { return cell; }, conductivities,
                                 {Advection::centered, lumping});
      for (const auto &[face, head] : heads)
        system.heads.push_back({face, head});
      flow = solve_darcy(std::move(system), DarcyMethod::direct);
      if (!flow.balances())
        throw InputError("Flow/Model", "the water does not balance in the cell at " +
                                         point_text(mesh.geometry(flow.worst_cell).centre()));
    }
    communicator.broadcast(flow.heads);
    communicator.broadcast(flow.flows);
    return flow;
  }

  template std::vector<double> given_flows(const Mesh<2> &, const Problem<2> &, const Regions &);
  template std::vector<double> given_flows(const Mesh<3> &, const Problem<3> &, const Regions &);
  template DarcyFlow darcy_flow(const Mesh<2> &, const Problem<2> &, const Regions &, bool, const Communicator &);
  template DarcyFlow darcy_flow(const Mesh<3> &, const Problem<3> &, const Regions &, bool, const Communicator &);
} // namespace ventcel
