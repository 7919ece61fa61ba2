#include <ventcel/fem/dof_vectors.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/fem/modes.h>
#include <ventcel/fem/raviart_thomas.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_dg_vector.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_face.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_wedge_p.h>

namespace ventcel
{
  namespace
  {
    std::size_t place_in(const Snapshot &snapshot, const CellFace face)
    {
      return std::size_t(face.cell) * snapshot.faces_per_cell + face.face;
    }

    template <int dim>
    Mesh<dim> mesh_of(const Snapshot &snapshot, const dealii::DoFHandler<dim> &dof_handler)
    {
      if (dof_handler.get_triangulation().n_active_cells() == 0)
        throw std::invalid_argument("The triangulation is empty. A DoFHandler cannot have a grid of polygons.");
      Mesh<dim> mesh(dof_handler.get_triangulation());
      const std::size_t n = snapshot.concentration.size(),
                        n_modes = n_polynomials(dim, snapshot.cell_degree, snapshot.is_mapped);
      if (n != mesh.n_cells() + snapshot.fractures.size() || snapshot.faces_per_cell < mesh.most_faces() ||
          (snapshot.fractures.empty() && snapshot.faces_per_cell > mesh.most_faces()) ||
          snapshot.fluxes.size() != n * snapshot.faces_per_cell ||
          snapshot.multipliers.size() != snapshot.fluxes.size() ||
          (n_modes > 1 && snapshot.coefficients.size() != n * n_modes))
        throw std::invalid_argument("The snapshot does not belong to the DoFHandler's triangulation.");
      return mesh;
    }

    template <int dim>
    std::unique_ptr<dealii::FiniteElement<dim>> discontinuous_element(const dealii::ReferenceCell &shape,
                                                                      const unsigned int degree)
    {
      if (shape.is_hyper_cube())
        return std::make_unique<dealii::FE_DGQ<dim>>(degree);
      if constexpr (dim == 3)
        if (!shape.is_simplex())
          return std::make_unique<dealii::FE_WedgeDGP<dim>>(std::clamp(degree, 1U, 2U));
      return std::make_unique<dealii::FE_SimplexDGP<dim>>(std::min(degree, 2U));
    }

    template <int dim>
    void distribute_discontinuous(dealii::DoFHandler<dim> &dof_handler, const unsigned int degree,
                                  const unsigned int n_components)
    {
      const std::vector<dealii::ReferenceCell> &shapes = dof_handler.get_triangulation().get_reference_cells();
      dealii::hp::FECollection<dim> elements;
      for (const dealii::ReferenceCell &shape : shapes)
        if (const auto scalar = discontinuous_element<dim>(shape, degree); n_components == 1)
          elements.push_back(*scalar);
        else
          elements.push_back(dealii::FESystem<dim>(*scalar, n_components));

      if (shapes.size() > 1)
        for (const auto &cell : dof_handler.active_cell_iterators())
          cell->set_active_fe_index(std::find(shapes.begin(), shapes.end(), cell->reference_cell()) - shapes.begin());
      dof_handler.distribute_dofs(elements);
    }

    /// `local(cell, values)` sets the values of one cell's degrees of freedom.
    template <int dim, typename Local>
    dealii::Vector<double> from_cells(const dealii::DoFHandler<dim> &dof_handler, const Local &local)
    {
      dealii::Vector<double> vector(dof_handler.n_dofs()), values;
      for (const auto &cell : dof_handler.active_cell_iterators())
      {
        values.reinit(cell->get_fe().n_dofs_per_cell());
        local(cell, values);
        cell->set_dof_values(values, vector);
      }
      return vector;
    }

    /// Piola's transform keeps fluxes, so those of the reference functions give the coefficients on every cell.
    template <int dim>
    dealii::Vector<double> raviart_thomas_flux(const Snapshot &snapshot, const Mesh<dim> &mesh,
                                               dealii::DoFHandler<dim> &dof_handler)
    {
      const dealii::FE_DGRaviartThomas<dim> element(0);
      dof_handler.distribute_dofs(element);

      const auto &reference = ReferenceElement<dim>::of(*mesh::shape_with(dim, 1U << dim));
      dealii::FullMatrix<double> coefficients(reference.n_faces);
      for (unsigned int f = 0; f < reference.n_faces; ++f)
        for (unsigned int i = 0; i < reference.n_faces; ++i)
          for (unsigned int k = 0; k < dim; ++k)
            coefficients(f, i) +=
              element.shape_value_component(i, reference.faces[f].centre, k) * reference.faces[f].normal[k];
      coefficients.gauss_jordan();

      dealii::Vector<double> fluxes(reference.n_faces);
      return from_cells(dof_handler,
                        [&](const auto &cell, dealii::Vector<double> &values)
                        {
                          const unsigned int number = cell->active_cell_index();
                          const auto sums = RaviartThomas<dim>(mesh.geometry(number))
                                              .through_whole_faces(&snapshot.fluxes[place_in(snapshot, {number, 0})]);
                          std::copy(sums.begin(), sums.end(), fluxes.begin());
                          coefficients.vmult(values, fluxes);
                        });
    }

    template <int dim>
    dealii::Vector<double> flux_at_vertices(const Snapshot &snapshot, const Mesh<dim> &mesh,
                                            dealii::DoFHandler<dim> &dof_handler)
    {
      distribute_discontinuous(dof_handler, 1, dim);
      return from_cells(dof_handler,
                        [&](const auto &cell, dealii::Vector<double> &values)
                        {
                          const dealii::FiniteElement<dim> &element = cell->get_fe();
                          typename ReferenceElement<dim>::Rule nodes;
                          for (const dealii::Point<dim> &point : element.base_element(0).get_unit_support_points())
                            nodes.push_back({point, 0});

                          const unsigned int number = cell->active_cell_index();
                          unsigned int node = 0;
                          const auto store = [&](const dealii::Tensor<1, dim> &flux)
                          {
                            for (unsigned int d = 0; d < dim; ++d)
                              values[element.component_to_system_index(d, node)] = flux[d];
                            ++node;
                          };
                          RaviartThomas<dim>(mesh.geometry(number))
                            .sample(&snapshot.fluxes[place_in(snapshot, {number, 0})], nodes, store);
                        });
    }
  } // namespace

  template <int dim>
  dealii::Vector<double> distribute_concentration(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler)
  {
    const Mesh<dim> mesh = mesh_of(snapshot, dof_handler);
    const ElementDegrees degrees{snapshot.cell_degree, 0, snapshot.is_mapped};
    distribute_discontinuous(dof_handler, degrees.cell, 1);
    const auto interpolate = [&](const auto &cell, dealii::Vector<double> &values)
    {
      const std::size_t number = cell->active_cell_index();
      values = snapshot.concentration[number];
      if (degrees.cell == 0)
        return;

      const auto modes =
        Modes<dim>::of_cell(mesh.geometry(number), degrees, degrees.cell + (degrees.is_mapped ? 2 : 1));
      for (unsigned int i = 0; i < values.size(); ++i)
        values[i] = modes.evaluate(cell->get_fe().unit_support_point(i), &snapshot.coefficients[number * modes.size()]);
    };
    return from_cells(dof_handler, interpolate);
  }

  template <int dim>
  dealii::Vector<double> distribute_flux(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler)
  {
    const Mesh<dim> mesh = mesh_of(snapshot, dof_handler);
    return mesh.triangulation.all_reference_cells_are_hyper_cube() ? raviart_thomas_flux(snapshot, mesh, dof_handler)
                                                                   : flux_at_vertices(snapshot, mesh, dof_handler);
  }

  template <int dim>
  dealii::Vector<double> distribute_multipliers(const Snapshot &snapshot, dealii::DoFHandler<dim> &dof_handler)
  {
    const Mesh<dim> mesh = mesh_of(snapshot, dof_handler);
    if (!dof_handler.get_triangulation().all_reference_cells_are_hyper_cube())
      throw std::invalid_argument("FE_FaceQ needs quadrilaterals or hexahedra. Read Snapshot::multipliers instead.");
    dof_handler.distribute_dofs(dealii::FE_FaceQ<dim>(0));

    dealii::Vector<double> vector(dof_handler.n_dofs());
    for (const auto &cell : dof_handler.active_cell_iterators())
    {
      const CellGeometry<dim> shape = mesh.geometry(cell->active_cell_index());
      for (unsigned int f = 0; f < shape.n_faces(); ++f)
      {
        const CellFace side{cell->active_cell_index(), f}, other = mesh.across(side);
        const auto face = cell->face(shape.whole_face(f).first);
        const bool is_shared = !face->at_boundary() && mesh.finer_side(other).cell == other.cell;
        vector[face->dof_index(0)] += snapshot.multipliers[place_in(snapshot, side)] / (shape.is_part(f) ? shape.n_parts
                                                                                        : is_shared      ? 2
                                                                                                         : 1);
      }
    }
    return vector;
  }

  template dealii::Vector<double> distribute_concentration(const Snapshot &, dealii::DoFHandler<2> &);
  template dealii::Vector<double> distribute_concentration(const Snapshot &, dealii::DoFHandler<3> &);
  template dealii::Vector<double> distribute_flux(const Snapshot &, dealii::DoFHandler<2> &);
  template dealii::Vector<double> distribute_flux(const Snapshot &, dealii::DoFHandler<3> &);
  template dealii::Vector<double> distribute_multipliers(const Snapshot &, dealii::DoFHandler<2> &);
  template dealii::Vector<double> distribute_multipliers(const Snapshot &, dealii::DoFHandler<3> &);
} // namespace ventcel
