#include <ventcel/base/add_scaled.h>
#include <ventcel/fem/modes.h>
#include <ventcel/fem/polynomial_element.h>

namespace ventcel
{
  namespace
  {
    /// On the stack, up to degree 1.
    class SmallMatrix
    {
    public:
      SmallMatrix(const unsigned int n_rows, const unsigned int n_columns)
        : stride(n_columns)
        , entries(n_rows * n_columns)
      {
      }

      double &operator()(const unsigned int i, const unsigned int j) { return entries[i * stride + j]; }

    private:
      unsigned int stride;
      boost::container::small_vector<double, 336> entries;
    };

    /// The terms of one cell's form.
    template <int dim>
    class PolynomialForm
    {
    public:
      using Face = typename ElementCell<dim>::Face;
      using Vector = dealii::Tensor<1, dim>;

      PolynomialForm(const ElementCell<dim> &its_cell, const unsigned int its_degree,
                     dealii::FullMatrix<double> &target)
        : cell(its_cell)
        , degree(its_degree)
        , matrix(target)
      {
        for (const Face &face : cell.faces)
          for (unsigned int q = 0; q < face.weights.size(); ++q)
            for (unsigned int m = 0; m < face.n_modes(); ++m)
              add_scaled(&projection(face.first_unknown + m, 0), face.weights[q] / face.area * face.values(q, m),
                         &face.cell_values(q, 0), n_modes);
      }

      /// (D G, G'). The first modes of the cell are a basis for G. The jump on a face `is_loose` does not enter it.
      template <typename IsLoose>
      void add_diffusion(const unsigned int n_variables, const IsLoose &is_loose)
      {
        const unsigned int n = cell.n_unknowns(), n_gradients = n_polynomials(n_variables, degree);
        SmallMatrix moments(n_gradients * dim, n); // of G, with a row for each mode and component
        for (unsigned int q = 0; q < cell.weights.size(); ++q)
          for (unsigned int g = 1; g < n_gradients; ++g)
            for (unsigned int d = 0; d < dim; ++d)
              add_scaled(&moments(g * dim + d, 0), -cell.weights[q] * cell.gradients(q, g)[d], &cell.values(q, 0),
                         n_modes);

        for (const Face &face : cell.faces)
          for (unsigned int g = 0; g < n_gradients; ++g)
            for (unsigned int m = 0; m < face.n_modes(); ++m)
            {
              Vector moment;
              for (unsigned int q = 0; q < face.weights.size(); ++q)
                moment += face.weights[q] * face.values(q, m) * face.cell_values(q, g) * face.normals[q];
              for (unsigned int d = 0; d < dim; ++d)
                if (is_loose(face))
                  add_scaled(&moments(g * dim + d, 0), moment[d], &projection(face.first_unknown + m, 0), n_modes);
                else
                  moments(g * dim + d, face.first_unknown + m) = moment[d];
            }

        const dealii::Tensor<2, dim> diffusion = cell.diffusion / cell.volume;
        for (unsigned int g = 0; g < n_gradients; ++g)
          for (unsigned int i = 0; i < n; ++i)
          {
            Vector gradient;
            for (unsigned int d = 0; d < dim; ++d)
              gradient[d] = moments(g * dim + d, i);
            const Vector flux = diffusion * gradient;
            for (unsigned int d = 0; d < dim; ++d)
              add_scaled(&matrix(i, 0), flux[d], &moments(g * dim + d, 0), n);
          }
      }

      /// [(u . grad c, v) - (c, u . grad v) + <a P c, v> - <a c, P v> + (d c, v)] / 2
      ///
      /// Mass and constants are kept if (u, grad v) = <a, v> - (d, v). That is taken in place of the integral,
      /// which corrects a velocity that does not quite fit the faces' flows.
      void add_skew_advection()
      {
        SmallMatrix along(n_modes, n_modes); // (u . grad c, v) + <a P c, v>, at (c, v)
        for (unsigned int q = 0; q < cell.weights.size(); ++q)
          for (unsigned int i = 1; i < n_modes; ++i)
            add_scaled(&along(i, 1), cell.weights[q] * (cell.velocities[q] * cell.gradients(q, i)), &cell.values(q, 1),
                       n_modes - 1);

        double outflow = 0;
        for (const Face &face : cell.faces)
        {
          outflow += face.flow;

          // Where a is even, all but the constant's column is symmetric, and cancels.
          const std::vector<double> &a = face.normal_velocities;
          const bool is_even = std::equal(a.begin() + 1, a.end(), a.begin());
          for (unsigned int m = 0; m < face.n_modes(); ++m)
            for (unsigned int j = 0; j < (is_even ? 1 : n_modes); ++j)
            {
              double moment = 0;
              for (unsigned int q = 0; q < face.weights.size(); ++q)
                moment += face.weights[q] * a[q] * face.values(q, m) * face.cell_values(q, j);
              for (unsigned int i = 1; i < n_modes; ++i)
                along(i, j) += moment * projection(face.first_unknown + m, i);
            }
        }

        for (unsigned int i = 0; i < n_modes; ++i)
          for (unsigned int j = 0; j < n_modes; ++j)
            matrix(i, j) += (i == j ? outflow : along(j, i) - along(i, j)) / 2;
      }

      /// The penalty and the upwinding. With out = tau + max(a, 0) and in = tau + max(-a, 0), they add up to
      ///
      ///     <(out + in) P c, P v> / 2 - <in lambda, P v> - <out P c, mu> + <in lambda, mu>
      void add_jumps(const Face &face, const double conductance = 0)
      {
        const unsigned int n = face.n_modes(), first = face.first_unknown;
        SmallMatrix out(n, n), in(n, n);
        for (unsigned int q = 0; q < face.weights.size(); ++q)
        {
          const double a = face.normal_velocities[q];
          const double tau =
            conductance > 0 ? conductance / face.area
                            : (degree + 1) * (face.normals[q] * (diffusion_tensor * face.normals[q])) / face.distance;
          for (unsigned int m = 0; m < n; ++m)
          {
            const double weight = face.weights[q] * face.values(q, m);
            add_scaled(&out(m, 0), weight * (tau + std::max(a, 0.)), &face.values(q, 0), n);
            add_scaled(&in(m, 0), weight * (tau + std::max(-a, 0.)), &face.values(q, 0), n);
          }
        }

        SmallMatrix out_of(n, n_modes), in_of(n, n_modes); // the same with P c as the second argument
        for (unsigned int m = 0; m < n; ++m)
        {
          for (unsigned int l = 0; l < n; ++l)
          {
            add_scaled(&out_of(m, 0), out(m, l), &projection(first + l, 0), n_modes);
            add_scaled(&in_of(m, 0), in(m, l), &projection(first + l, 0), n_modes);
          }
          add_scaled(&matrix(first + m, first), 1, &in(m, 0), n);
          add_scaled(&matrix(first + m, 0), -1, &out_of(m, 0), n_modes);
          for (unsigned int i = 0; i < n_modes; ++i)
          {
            matrix(i, first + m) -= in_of(m, i);
            add_scaled(&matrix(i, 0), (out_of(m, i) + in_of(m, i)) / 2, &projection(first + m, 0), n_modes);
          }
        }
      }

    private:
      const ElementCell<dim> &cell;
      const unsigned int degree;
      dealii::FullMatrix<double> &matrix;

      const unsigned int n_modes = cell.n_modes();
      const dealii::Tensor<2, dim> diffusion_tensor = cell.diffusion;
      SmallMatrix projection{cell.n_unknowns(), n_modes}; ///< P, at (a face's unknown, a mode of the cell)
    };
  } // namespace

  template <int dim>
  void PolynomialElement<dim>::assemble(const ElementCell<dim> &cell, dealii::FullMatrix<double> &matrix) const
  {
    PolynomialForm<dim> form(cell, this->degrees.face, matrix);
    form.add_diffusion(dim, [](const auto &) { return false; });
    form.add_skew_advection();
    for (const auto &face : cell.faces)
      form.add_jumps(face);
  }

  template <int dim>
  void assemble_tied_cell(const ElementCell<dim> &cell, const unsigned int degree,
                          const std::function<bool(unsigned int)> &is_tied, dealii::FullMatrix<double> &matrix)
  {
    constexpr double tie_over_cell = 1e4;
    const auto has_tie = [&](const auto &face) { return is_tied(&face - cell.faces.data()); };
    PolynomialForm<dim> form(cell, degree, matrix);
    form.add_diffusion(dim, has_tie);
    form.add_skew_advection();
    for (const auto &face : cell.faces)
    {
      const double conductance = face.area * (face.normals[0] * (cell.diffusion * face.normals[0])) / face.distance;
      form.add_jumps(face, has_tie(face) ? tie_over_cell * conductance : 0);
    }
  }

  template <int dim>
  void assemble_thin_cell(const ElementCell<dim> &cell, const unsigned int degree, const unsigned int n_variables,
                          const std::vector<double> &conductances, dealii::FullMatrix<double> &matrix)
  {
    const auto conductance = [&](const auto &face) { return conductances[&face - cell.faces.data()]; };
    const auto is_plain = [&](const auto &face) { return conductance(face) == 0; };
    PolynomialForm<dim> form(cell, degree, matrix);
    if (std::any_of(cell.faces.begin(), cell.faces.end(), is_plain))
      form.add_diffusion(n_variables, std::not_fn(is_plain));
    form.add_skew_advection();

    const auto hold_zero_modes = [&](const dealii::Table<2, double> &values, const unsigned int first)
    {
      for (unsigned int m = 1; m < values.n_cols(); ++m)
      {
        bool is_zero = true;
        for (unsigned int q = 0; q < values.n_rows(); ++q)
          is_zero &= values(q, m) == 0;
        if (is_zero)
          matrix(first + m, first + m) = matrix(first, first);
      }
    };
    for (const auto &face : cell.faces)
    {
      form.add_jumps(face, conductance(face));
      hold_zero_modes(face.values, face.first_unknown);
    }
    hold_zero_modes(cell.values, 0);
  }

  template void assemble_thin_cell(const ElementCell<2> &, unsigned int, unsigned int, const std::vector<double> &,
                                   dealii::FullMatrix<double> &);
  template void assemble_thin_cell(const ElementCell<3> &, unsigned int, unsigned int, const std::vector<double> &,
                                   dealii::FullMatrix<double> &);
  template void assemble_tied_cell(const ElementCell<2> &, unsigned int, const std::function<bool(unsigned int)> &,
                                   dealii::FullMatrix<double> &);
  template void assemble_tied_cell(const ElementCell<3> &, unsigned int, const std::function<bool(unsigned int)> &,
                                   dealii::FullMatrix<double> &);
  template class PolynomialElement<1>;
  template class PolynomialElement<2>;
  template class PolynomialElement<3>;
} // namespace ventcel
