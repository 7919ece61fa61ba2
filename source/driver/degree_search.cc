#include <ventcel/base/text.h>
#include <ventcel/driver/degree_search.h>
#include <ventcel/driver/step_planning.h>

namespace ventcel
{
  SpaceError space_error(const SamplePlan &plan, const SearchState &state, const unsigned int n_cells)
  {
    SpaceError error;
    const std::vector<Differences> differences = compare(plan, state.lower_degree, state.samples);
    std::vector<double> squares(plan.volumes.size());
    for (std::size_t k = 0; k < differences.size(); ++k)
    {
      if (!plan.is_output[k])
        continue;
      error.size = std::max(error.size, differences[k].largest());
      for (std::size_t species = 0; species < state.samples.size(); ++species)
        if (const Samples &higher = state.samples[species]; higher.largest > 0)
          for (std::size_t i = 0; i < squares.size(); ++i)
            squares[i] +=
              plan.volumes[i] *
              std::pow((higher.fields[k][i] - state.lower_degree[species].fields[k][i]) / higher.largest, 2);
    }
    error.cell =
      compared_cells(n_cells, plan.times.size())[std::max_element(squares.begin(), squares.end()) - squares.begin()];
    return error;
  }

  template <int dim>
  std::string unreached_tolerance(const Plan<dim> &plan, const unsigned int degree,
                                  const std::optional<SpaceError> &error)
  {
    const std::string start = "Discretization/Tolerance is not reached at degree " + std::to_string(degree) +
                              (degree < Discretization::highest_degree ? ", and the memory allows no more. " : ". ");
    if (!error)
      return start + "Use fewer cells, or more machines.";
    return start + "The error may be " + rounded_text(error->size, 2) + ". Refine the mesh, above all near " +
           point_text(plan.mesh.geometry(error->cell).centre()) + ".";
  }

  template std::string unreached_tolerance(const Plan<2> &, unsigned int, const std::optional<SpaceError> &);
  template std::string unreached_tolerance(const Plan<3> &, unsigned int, const std::optional<SpaceError> &);
} // namespace ventcel
