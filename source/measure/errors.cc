#include <ventcel/base/parallel.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {
    /// The quadrature points of some cells, with the components of a solution at them: c, then the flux.
    template <int dim>
    struct Samples
    {
      using Values = std::array<std::vector<double>, dim + 1>;

      Samples(const Mesh<dim> &whole_mesh, const unsigned int first_cell, const unsigned int end_cell)
        : mesh(whole_mesh)
        , begin(first_cell)
        , end(end_cell)
      {
        for (unsigned int cell = begin; cell < end; ++cell)
          mesh.geometry(cell).sample(n_gauss_points,
                                     [&](const dealii::Point<dim> &point, const double weight)
                                     {
                                       points.push_back(point);
                                       weights.push_back(weight);
                                     });
      }

      /// The components that have a formula.
      Values of(const Problem<dim> &problem, const double time) const
      {
        Values values;
        if (problem.exact_concentration)
          values[0] = NamedField<dim>(*problem.exact_concentration, "Reference/Concentration").at(points, time);
        for (unsigned int d = 0; d < dim && problem.exact_flux; ++d)
          values[1 + d] = NamedField<dim>((*problem.exact_flux)[d], "Reference/Flux").at(points, time);
        return values;
      }

      Values of(const Solution &solution) const
      {
        Values values;
        values.fill(std::vector<double>(points.size()));
        for (unsigned int cell = begin, i = 0; cell < end; ++cell)
        {
          const CellGeometry<dim> shape = mesh.geometry(cell);
          const auto store = [&](const dealii::Tensor<1, dim> &flux)
          {
            values[0][i] = solution.concentration[cell];
            for (unsigned int d = 0; d < dim; ++d)
              values[1 + d][i] = flux[d];
            ++i;
          };
          RaviartThomas<dim>(shape).sample(&solution.fluxes[mesh.index({cell, 0})],
                                           shape.reference().gauss(n_gauss_points), store);
        }
        return values;
      }

      static constexpr unsigned int n_gauss_points = 3;
      const Mesh<dim> &mesh;
      unsigned int begin;
      unsigned int end;
      std::vector<dealii::Point<dim>> points;
      std::vector<double> weights;
    };

    /// `reference(samples)` gives the components that it knows, and leaves the others empty.
    template <int dim, typename Reference>
    std::array<double, 2> relative_errors(const Mesh<dim> &mesh, const Solution &solution, const Reference &reference)
    {
      // For each chunk, the squares of the error and of the reference: for c, then for the flux.
      constexpr std::size_t chunk = batch_size / 2;
      std::vector<std::array<double, 4>> squares(mesh.n_cells() / chunk + 1);
      for_each_chunk(mesh.n_cells(), chunk,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       const Samples<dim> samples(mesh, begin, end);
                       const auto found = samples.of(solution), expected = reference(samples);
                       std::array<double, 4> sums{};
                       for (unsigned int k = 0; k <= dim; ++k)
                         for (std::size_t i = 0; i < expected[k].size(); ++i)
                         {
                           const double error = found[k][i] - expected[k][i];
                           sums[k == 0 ? 0 : 2] += samples.weights[i] * error * error;
                           sums[k == 0 ? 1 : 3] += samples.weights[i] * expected[k][i] * expected[k][i];
                         }
                       squares[begin / chunk] = sums;
                     });

      std::array<double, 4> total{};
      for (const auto &sums : squares)
        for (unsigned int k = 0; k < 4; ++k)
          total[k] += sums[k];
      return {std::sqrt(total[0] / (total[1] > 0 ? total[1] : 1)), std::sqrt(total[2] / (total[3] > 0 ? total[3] : 1))};
    }
  } // namespace

  template <int dim>
  Errors errors_against_formulas(const Mesh<dim> &mesh, const Solution &solution, const Problem<dim> &problem,
                                 const double time)
  {
    if (!problem.exact_concentration && !problem.exact_flux)
      return {};
    const auto exact = [&](const Samples<dim> &samples) { return samples.of(problem, time); };
    const auto [concentration, flux] = relative_errors(mesh, solution, exact);
    return {problem.exact_concentration ? std::optional(concentration) : std::nullopt,
            problem.exact_flux ? std::optional(flux) : std::nullopt};
  }

  template <int dim>
  void check_formulas(const Mesh<dim> &mesh, const Problem<dim> &problem, const double time)
  {
    if (problem.exact_concentration || problem.exact_flux)
      for_each_chunk(mesh.n_cells(), batch_size / 2,
                     [&](const std::size_t begin, const std::size_t end)
                     { Samples<dim>(mesh, begin, end).of(problem, time); });
  }

  template <int dim>
  Errors errors_against(const Mesh<dim> &mesh, const Solution &solution, const Solution &reference)
  {
    const auto [concentration, flux] =
      relative_errors(mesh, solution, [&](const Samples<dim> &samples) { return samples.of(reference); });
    return {concentration, flux};
  }

  template Errors errors_against_formulas(const Mesh<2> &, const Solution &, const Problem<2> &, double);
  template Errors errors_against_formulas(const Mesh<3> &, const Solution &, const Problem<3> &, double);
  template void check_formulas(const Mesh<2> &, const Problem<2> &, double);
  template void check_formulas(const Mesh<3> &, const Problem<3> &, double);
  template Errors errors_against(const Mesh<2> &, const Solution &, const Solution &);
  template Errors errors_against(const Mesh<3> &, const Solution &, const Solution &);
} // namespace ventcel
