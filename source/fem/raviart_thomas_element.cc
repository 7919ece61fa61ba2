#include <ventcel/fem/modes.h>
#include <ventcel/fem/raviart_thomas_element.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/base/thread_local_storage.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_face.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_raviart_thomas.h>
#include <deal.II/fe/fe_values.h>

#include <tbb/task_arena.h>

namespace ventcel
{
  namespace
  {
    using dealii::FullMatrix;

    /// B^T M^-1 B, for the mass matrix M of the flux, and B in M r = B (c, lambda).
    FullMatrix<double> without_flux(FullMatrix<double> mass, const FullMatrix<double> &coupling)
    {
      mass.gauss_jordan();
      FullMatrix<double> result(coupling.n());
      result.triple_product(mass, coupling, coupling, true);
      return result;
    }

    /// A bilinear form in the modes, from that in deal.II's functions. `means(i, j)` is that of mode i times function
    /// j.
    FullMatrix<double> in_modes(const FullMatrix<double> &form, FullMatrix<double> means)
    {
      means.gauss_jordan();
      FullMatrix<double> result(form.n());
      result.triple_product(form, means, means, true);
      return result;
    }

    /// One cell's equations. Its functions are those of c, then those of lambda on each face.
    template <int dim>
    class MixedSystem
    {
    public:
      MixedSystem(const unsigned int degree, const unsigned int n_points)
        : flux_element(degree)
        , value_element(degree)
        , trace_element(degree)
        , face_rule(n_points)
        , fluxes(flux_element, dealii::QGauss<dim>(n_points), dealii::update_values | dealii::update_gradients)
        , values(value_element, dealii::QGauss<dim>(n_points), dealii::update_values | dealii::update_gradients)
        , face_fluxes(flux_element, face_rule,
                      dealii::update_values | dealii::update_normal_vectors | dealii::update_JxW_values)
        , face_values(value_element, face_rule, dealii::update_values)
        , traces(trace_element, face_rule, dealii::update_values)
      {
      }

      void assemble(const ElementCell<dim> &cell)
      {
        const unsigned int n_fluxes = flux_element.n_dofs_per_cell(), n = cell.n_unknowns();
        mass.reinit(n_fluxes, n_fluxes);
        coupling.reinit(n_fluxes, n);
        advection.reinit(n, n);
        means.reinit(n, n);
        add_cell_terms(cell);
        for (unsigned int face = 0; face < cell.faces.size(); ++face)
          add_face_terms(cell, face);
      }

      FullMatrix<double> mass;
      FullMatrix<double> coupling;
      FullMatrix<double> advection;
      FullMatrix<double> means;

      std::size_t n_points() const { return fluxes.n_quadrature_points; }
      dealii::Tensor<1, dim> flux_function(const unsigned int i, const unsigned int q) const
      {
        return fluxes[flux].value(i, q);
      }

    private:
      void add_cell_terms(const ElementCell<dim> &cell)
      {
        fluxes.reinit(cell.iterator);
        values.reinit(cell.iterator);

        const dealii::SymmetricTensor<2, dim> resistance = invert(cell.diffusion);
        for (const unsigned int q : values.quadrature_point_indices())
        {
          const double dx = cell.weights[q];
          for (const unsigned int i : fluxes.dof_indices())
          {
            const dealii::Tensor<1, dim> drag = resistance * fluxes[flux].value(i, q);
            for (const unsigned int j : fluxes.dof_indices())
              mass(i, j) += drag * fluxes[flux].value(j, q) * dx;
            for (const unsigned int j : values.dof_indices())
              coupling(i, j) += fluxes[flux].divergence(i, q) * values.shape_value(j, q) * dx;
          }
          for (const unsigned int i : values.dof_indices())
            for (const unsigned int j : values.dof_indices())
            {
              advection(i, j) -= cell.velocities[q] * values.shape_grad(i, q) * values.shape_value(j, q) * dx;
              means(i, j) += cell.values(q, i) * values.shape_value(j, q) * dx / cell.volume;
            }
        }
      }

      void add_face_terms(const ElementCell<dim> &cell, const unsigned int number)
      {
        const auto &face = cell.faces[number];
        face_fluxes.reinit(cell.iterator, number);
        face_values.reinit(cell.iterator, number);
        traces.reinit(cell.iterator, number);
        const auto trace = [&](const unsigned int i, const unsigned int q)
        { return traces.shape_value(number * face.n_modes() + i, q); };

        for (const unsigned int q : traces.quadrature_point_indices())
          for (unsigned int j = 0; j < face.n_modes(); ++j)
          {
            const unsigned int column = face.first_unknown + j;
            const double lambda_ds = trace(j, q) * face_fluxes.JxW(q), a = face.normal_velocities[q];
            for (const unsigned int i : face_fluxes.dof_indices())
              coupling(i, column) -= face_fluxes[flux].value(i, q) * face_fluxes.normal_vector(q) * lambda_ds;
            for (const unsigned int i : face_values.dof_indices())
              advection(i, column) += a * face_values.shape_value(i, q) * trace(j, q) * face.weights[q];
            for (unsigned int i = 0; i < face.n_modes(); ++i)
            {
              advection(face.first_unknown + i, column) -= a * trace(i, q) * trace(j, q) * face.weights[q];
              means(face.first_unknown + i, column) += face.values(q, i) * trace(j, q) * face.weights[q] / face.area;
            }
          }
      }

      const dealii::FE_RaviartThomas<dim> flux_element;
      const dealii::FE_DGQ<dim> value_element;
      const dealii::FE_FaceQ<dim> trace_element;
      const dealii::QGauss<dim - 1> face_rule;

      const dealii::FEValuesExtractors::Vector flux{0};
      dealii::FEValues<dim> fluxes;
      dealii::FEValues<dim> values;
      dealii::FEFaceValues<dim> face_fluxes;
      dealii::FEFaceValues<dim> face_values;
      dealii::FEFaceValues<dim> traces;
    };

    template <int dim>
    class RaviartThomasElement : public Element<dim>
    {
    public:
      explicit RaviartThomasElement(const unsigned int degree)
        : Element<dim>({degree, degree, true})
      {
      }

      void assemble(const ElementCell<dim> &cell, FullMatrix<double> &matrix) const override
      {
        const MixedSystem<dim> &system = system_on(cell);
        FullMatrix<double> form = without_flux(system.mass, system.coupling);
        form.add(1, system.advection);
        matrix = in_modes(form, system.means);
      }

      std::vector<dealii::Tensor<1, dim>> fluxes(const ElementCell<dim> &cell, const double *unknowns) const override
      {
        MixedSystem<dim> &system = system_on(cell);
        dealii::Vector<double> nodal(cell.n_unknowns()), load(system.mass.n()), r(load.size());
        system.means.gauss_jordan();
        system.means.vmult(nodal, dealii::Vector<double>(unknowns, unknowns + nodal.size()));
        system.coupling.vmult(load, nodal);
        system.mass.gauss_jordan();
        system.mass.vmult(r, load);

        std::vector<dealii::Tensor<1, dim>> result(cell.weights.size());
        for (unsigned int q = 0; q < result.size(); ++q)
        {
          for (unsigned int i = 0; i < r.size(); ++i)
            result[q] += r[i] * system.flux_function(i, q);
          for (unsigned int i = 0; i < cell.n_modes(); ++i)
            result[q] += unknowns[i] * cell.values(q, i) * cell.velocities[q];
        }
        return result;
      }

      bool is_the_same_everywhere() const override { return true; }

    private:
      MixedSystem<dim> &system_on(const ElementCell<dim> &cell) const
      {
        std::shared_ptr<MixedSystem<dim>> &system = systems.get();
        const auto work = [&]
        {
          if (!system || system->n_points() != cell.weights.size())
            system = std::make_shared<MixedSystem<dim>>(this->degrees.face,
                                                        std::lround(std::pow(cell.weights.size(), 1. / dim)));
          system->assemble(cell);
        };
        tbb::this_task_arena::isolate(work); // deal.II starts tasks, and this thread must take no other cell meanwhile
        return *system;
      }

      mutable dealii::Threads::ThreadLocalStorage<std::shared_ptr<MixedSystem<dim>>> systems;
    };
  } // namespace

  template <int dim>
  std::shared_ptr<const Element<dim>> raviart_thomas_element(const unsigned int degree)
  {
    return std::make_shared<const RaviartThomasElement<dim>>(degree);
  }

  template std::shared_ptr<const Element<2>> raviart_thomas_element(unsigned int);
  template std::shared_ptr<const Element<3>> raviart_thomas_element(unsigned int);

  RaviartThomasLine::RaviartThomasLine(const std::vector<std::array<dealii::Point<2>, 2>> &ends,
                                       const unsigned int degree)
  {
    // The multipliers join the cells, so each has its own vertices, and the interface may branch.
    std::vector<dealii::Point<2>> vertices;
    std::vector<dealii::CellData<1>> lines(ends.size());
    for (unsigned int line = 0; line < lines.size(); ++line)
    {
      vertices.insert(vertices.end(), {dealii::Point<2>(), dealii::Point<2>(ends[line][1] - ends[line][0])});
      lines[line].vertices = {2 * line, 2 * line + 1};
    }
    dealii::Triangulation<1, 2> triangulation;
    triangulation.create_triangulation(vertices, lines, {});

    const dealii::FE_Q<1, 2> flux_element(degree + 1);
    const dealii::FE_DGQLegendre<1, 2> value_element(degree);
    const dealii::QGauss<1> rule(degree + 2);
    const dealii::UpdateFlags flags = dealii::update_values | dealii::update_gradients | dealii::update_JxW_values;
    dealii::FEValues<1, 2> fluxes(flux_element, rule, flags), values(value_element, rule, flags);

    const unsigned int n = degree + 1;
    for (const auto &cell : triangulation.active_cell_iterators())
    {
      fluxes.reinit(cell);
      values.reinit(cell);
      const dealii::Tensor<1, 2> along = (cell->vertex(1) - cell->vertex(0)) / cell->diameter();
      const double direction = along * unit_tangents(cross_product_2d(along))[0] > 0 ? 1 : -1;
      const auto sign = [&](const unsigned int mode) { return mode % 2 == 0 ? 1 : direction; };

      FullMatrix<double> mass(n + 1), coupling(n + 1, n + 2), advection(n + 2), end_values(2, n);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : fluxes.dof_indices())
        {
          for (const unsigned int j : fluxes.dof_indices())
            mass(i, j) += fluxes.shape_value(i, q) * fluxes.shape_value(j, q) * fluxes.JxW(q);
          for (const unsigned int j : values.dof_indices())
          {
            const double c_ds = sign(j) * values.shape_value(j, q) * values.JxW(q);
            coupling(i, j) += fluxes.shape_grad(i, q) * along * c_ds;
            if (i < n)
              advection(i, j) -= sign(i) * (values.shape_grad(i, q) * along) * c_ds;
          }
        }
      for (unsigned int end = 0; end < 2; ++end)
      {
        coupling(end, n + end) = end == 0 ? 1 : -1;
        for (unsigned int i = 0; i < n; ++i)
          end_values(end, i) = sign(i) * value_element.shape_value(i, dealii::Point<1>(end));
      }
      cells.push_back({without_flux(mass, coupling), advection, end_values});
    }
  }

  FullMatrix<double> RaviartThomasLine::matrix(const unsigned int cell, const double diffusion, const double velocity,
                                               const double *flows) const
  {
    const Terms &terms = cells[cell];
    const unsigned int n = terms.end_values.n();
    FullMatrix<double> result(n + 2);
    result.add(diffusion, terms.diffusion, velocity, terms.advection);
    for (unsigned int end = 0; end < 2; ++end)
    {
      result(n + end, n + end) -= flows[end];
      for (unsigned int i = 0; i < n; ++i)
        result(i, n + end) += flows[end] * terms.end_values(end, i);
    }
    return result;
  }
} // namespace ventcel
