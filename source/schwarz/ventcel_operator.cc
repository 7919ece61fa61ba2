#include <ventcel/base/assert.h>
#include <ventcel/schwarz/ventcel_operator.h>

#include <algorithm>
#include <cmath>
#include <numeric>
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

    /// Lets through each ridge only what the faces on both sides can carry. A mean would drive the flow of a fast
    /// layer into the still one beside it.
    void pass_the_smaller_flow(HybridCells &surface)
    {
      std::vector<double> arriving(surface.rules.size()), leaving(surface.rules.size());
      for (std::size_t i = 0; i < surface.flows.size(); ++i)
        if (surface.flows[i] != 0)
          (surface.flows[i] > 0 ? arriving : leaving)[surface.faces[i]] += std::abs(surface.flows[i]);
      for (std::size_t i = 0; i < surface.flows.size(); ++i)
        if (const unsigned int ridge = surface.faces[i];
            surface.flows[i] != 0 && surface.rules[ridge] == FaceRule::balance)
          surface.flows[i] *=
            std::min(arriving[ridge], leaving[ridge]) / (surface.flows[i] > 0 ? arriving : leaving)[ridge];
    }
  } // namespace

  VentcelOperator::VentcelOperator(const HybridCells &neighbour_side, const Condition &condition, const double step)
    : surface(neighbour_side)
    , inverse_step(condition.has_time_derivative ? 1 / step : 0)
  {
    VENTCEL_ASSERT(condition.alpha.size() == n_faces() && condition.beta.size() == n_faces(),
                   "each face has its own alpha and beta");
    const double largest_beta = *std::max_element(condition.beta.begin(), condition.beta.end());
    is_robin = largest_beta == 0;

    const unsigned int stride = surface.faces_per_cell;
    for (unsigned int face = 0; face < n_faces(); ++face)
    {
      // A multiplier between two faces with no beta would have no equation.
      const double beta = std::max(condition.beta[face], 1e-12 * largest_beta);
      const std::size_t first = surface.index({face, 0});
      surface.cells[face].capacity *= beta;
      for (unsigned int i = 0; i < stride; ++i)
        surface.flows[first + i] *= beta;
      for (unsigned int i = 0; i < stride * stride; ++i)
        surface.conductances[first * stride + i] *= beta;
    }
    if (condition.is_fitted)
      pass_the_smaller_flow(surface);
    else
      surface.balance(surface.flows);

    // The symmetric part of div(b lambda) is div(b) / 2. Where it is negative, unequal steps could be unstable.
    for (unsigned int face = 0; face < n_faces(); ++face)
    {
      const double *flows = &surface.flows[surface.index({face, 0})];
      const double divergence = std::accumulate(flows, flows + surface.n_faces(face), 0.);
      robin_terms.push_back(area(face) * condition.alpha[face] +
                            (condition.is_fitted ? std::max(-divergence / 2, 0.) : 0));
    }
  }

  void VentcelOperator::add_matrix(const unsigned int face, const unsigned int place,
                                   const unsigned int first_multiplier, double *matrix, const unsigned int stride) const
  {
    matrix[place * stride + place] += robin_terms[face];
    if (!is_robin)
      surface.add_matrix(face, inverse_step, 1, places(place, first_multiplier).data(), matrix, stride);
  }

  void VentcelOperator::add_column_sums(const unsigned int face, const unsigned int place,
                                        const unsigned int first_multiplier, double *sums) const
  {
    sums[place] += robin_terms[face];
    if (!is_robin)
      surface.add_column_sums(face, inverse_step, 1, places(place, first_multiplier).data(), sums);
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
