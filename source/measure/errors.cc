#include <ventcel/base/parallel.h>
#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    Space<dim> with_finer_rule(Space<dim> space)
    {
      ++space.n_points;
      return space;
    }

    /// The quadrature points of some cells, with the components of a solution at them: c, then the flux.
    template <int dim>
    struct ErrorPoints
    {
      using Values = std::array<std::vector<double>, dim + 1>;

      ErrorPoints(const Space<dim> &whole, const unsigned int first_cell, const unsigned int end_cell)
        : space(whole)
        , begin(first_cell)
        , end(end_cell)
      {
        for (unsigned int cell = begin; cell < end; ++cell)
          mesh.geometry(cell).sample(space.n_points,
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

      Values of(const Solution &solution, const Medium<dim> &medium) const
      {
        Values values;
        const auto store = [&](const double c, const dealii::Tensor<1, dim> &flux)
        {
          values[0].push_back(c);
          for (unsigned int d = 0; d < dim; ++d)
            values[1 + d].push_back(flux[d]);
        };

        ElementCell<dim> tables;
        for (unsigned int cell = begin; cell < end; ++cell)
          if (const double *own = &solution.coefficients[std::size_t(cell) * space.modes.cell]; space.modes.cell == 1)
          {
            RaviartThomas<dim>(mesh.geometry(cell))
              .sample(&solution.fluxes[mesh.index({cell, 0})], space.n_points,
                      [&](const dealii::Tensor<1, dim> &flux) { store(*own, flux); });
          }
          else
          {
            describe_cell(tables, cell, medium, space);
            std::vector<double> unknowns(own, own + space.modes.cell);
            std::copy_n(&solution.multipliers[mesh.index({cell, 0}) * space.modes.face],
                        tables.n_unknowns() - unknowns.size(), std::back_inserter(unknowns));
            const std::vector<dealii::Tensor<1, dim>> fluxes = space.element->fluxes(tables, unknowns.data());
            for (unsigned int q = 0; q < fluxes.size(); ++q)
              store(std::inner_product(own, own + space.modes.cell, &tables.values(q, 0), 0.), fluxes[q]);
          }
        return values;
      }

      const Space<dim> &space;
      const Mesh<dim> &mesh = space.mesh;
      unsigned int begin;
      unsigned int end;
      std::vector<dealii::Point<dim>> points;
      std::vector<double> weights;
    };

    /// `reference(samples)` gives the components that it knows, and leaves the others empty.
    template <int dim, typename Reference>
    std::array<double, 2> relative_errors(const Medium<dim> &medium, const Solution &solution,
                                          const Reference &reference)
    {
      const Mesh<dim> &mesh = medium.mesh;
      const Space<dim> space = with_finer_rule<dim>({mesh, solution.scheme});

      // For each chunk, the squares of the error and of the reference: for c, then for the flux.
      constexpr std::size_t chunk = batch_size / 2;
      std::vector<std::array<double, 4>> squares(mesh.n_cells() / chunk + 1);
      for_each_chunk(mesh.n_cells(), chunk,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       const ErrorPoints<dim> samples(space, begin, end);
                       const auto found = samples.of(solution, medium), expected = reference(samples);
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
  Errors errors_against_formulas(const Medium<dim> &medium, const Solution &solution, const double time)
  {
    const Problem<dim> &problem = medium.problem;
    if (!problem.exact_concentration && !problem.exact_flux)
      return {};
    const auto exact = [&](const ErrorPoints<dim> &samples) { return samples.of(problem, time); };
    const auto [concentration, flux] = relative_errors(medium, solution, exact);
    return {problem.exact_concentration ? std::optional(concentration) : std::nullopt,
            problem.exact_flux ? std::optional(flux) : std::nullopt};
  }

  template <int dim>
  void check_formulas(const Space<dim> &space, const Problem<dim> &problem, const double time)
  {
    const Space<dim> finer = with_finer_rule(space);
    if (problem.exact_concentration || problem.exact_flux)
      for_each_chunk(space.mesh.n_cells(), batch_size / 2,
                     [&](const std::size_t begin, const std::size_t end)
                     { ErrorPoints<dim>(finer, begin, end).of(problem, time); });
  }

  template <int dim>
  Errors errors_against(const Medium<dim> &medium, const Solution &solution, const Solution &reference)
  {
    const auto [concentration, flux] =
      relative_errors(medium, solution, [&](const ErrorPoints<dim> &samples) { return samples.of(reference, medium); });
    return {concentration, flux};
  }

  template Errors errors_against_formulas(const Medium<2> &, const Solution &, double);
  template Errors errors_against_formulas(const Medium<3> &, const Solution &, double);
  template void check_formulas(const Space<2> &, const Problem<2> &, double);
  template void check_formulas(const Space<3> &, const Problem<3> &, double);
  template Errors errors_against(const Medium<2> &, const Solution &, const Solution &);
  template Errors errors_against(const Medium<3> &, const Solution &, const Solution &);
} // namespace ventcel
