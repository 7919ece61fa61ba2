#include <ventcel/schwarz/ventcel_operator.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace ventcel
{
  namespace
  {
    std::array<unsigned int, max_faces_per_cell - 1> places(const unsigned int value,
                                                            const unsigned int first_multiplier)
    {
      return {value, first_multiplier, first_multiplier + 1, first_multiplier + 2, first_multiplier + 3};
    }
  } // namespace

  VentcelOperator::VentcelOperator(const InterfaceCells &neighbour_side, const Condition &parameters, const double step)
    : side(&neighbour_side)
    , condition(parameters)
    , inverse_step(1 / step)
  {
  }

  void VentcelOperator::add_matrix(const unsigned int face, const unsigned int place,
                                   const unsigned int first_multiplier, double *matrix, const unsigned int stride) const
  {
    matrix[place * stride + place] += robin_term(face);
    if (condition.beta != 0)
      side->mesh.add_matrix(face, inverse_step, condition.beta, places(place, first_multiplier).data(), matrix, stride);
  }

  void VentcelOperator::add_column_sums(const unsigned int face, const unsigned int place,
                                        const unsigned int first_multiplier, double *sums) const
  {
    sums[place] += robin_term(face);
    if (condition.beta != 0)
      side->mesh.add_column_sums(face, inverse_step, condition.beta, places(place, first_multiplier).data(), sums);
  }

  double VentcelOperator::robin_term(const unsigned int face) const
  {
    return area(face) *
           (condition.alpha - (condition.follows_velocity ? side->normal_velocity_deviation[face] / 2 : 0));
  }

  OperatorAction::OperatorAction(const VentcelOperator &p)
    : n_faces(p.n_faces())
    , scale(n_faces)
  {
    // The unknowns are the results y = P lambda, then lambda, then the multipliers. The rows of lambda say that it
    // equals its right-hand side, and those of y take the place of P's.
    ElementSystem system;
    system.auxiliary.assign(2 * n_faces, false);
    system.auxiliary.resize(2 * n_faces + p.n_multipliers(), true);
    system.matrix = [&](const unsigned int face, double *matrix)
    {
      const unsigned int n = 2 + p.multipliers_of(face);
      std::fill_n(matrix, n * n, 0.);
      p.add_matrix(face, 1, 2, matrix, n);
      for (unsigned int j = 1; j < n; ++j)
        matrix[j] = -std::exchange(matrix[n + j], 0.);
      matrix[0] = 1;
      matrix[n + 1] = scale[face];
    };

    std::array<double, max_faces_per_cell * max_faces_per_cell> matrix{};
    for (unsigned int face = 0; face < n_faces; ++face)
    {
      system.boxes.push_back(p.box(face));
      system.unknowns.insert(system.unknowns.end(), {face, n_faces + face});
      for (unsigned int i = 0; i < p.multipliers_of(face); ++i)
        system.unknowns.push_back(2 * n_faces + p.multiplier({face, i}));
      system.offsets.push_back(system.unknowns.size());

      system.matrix(face, matrix.data());
      scale[face] = matrix[1] == 0 ? 1 : std::abs(matrix[1]);
    }
    factorization = factorize(system, LinearSolver::panels);
    x.resize(std::size_t(factorization->n_slots()) * max_lanes);
  }

  void OperatorAction::apply(double *values, const unsigned int width)
  {
    const auto lanes = [&](const unsigned int unknown)
    { return &x[std::size_t(factorization->slot(unknown)) * width]; };

    std::fill_n(x.begin(), std::size_t(factorization->n_slots()) * width, 0.);
    for (unsigned int face = 0; face < n_faces; ++face)
      for (unsigned int lane = 0; lane < width; ++lane)
        lanes(n_faces + face)[lane] = scale[face] * values[face * width + lane];
    factorization->solve(x.data(), width);
    for (unsigned int face = 0; face < n_faces; ++face)
      std::copy_n(lanes(face), width, values + face * width);
  }
} // namespace ventcel
