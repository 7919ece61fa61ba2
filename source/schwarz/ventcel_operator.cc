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

  VentcelOperator::VentcelOperator(const Surface &neighbour_side, const Condition &condition, const double step)
    : surface(neighbour_side)
    , inverse_step(condition.has_time_derivative ? 1 / step : 0)
  {
    VENTCEL_ASSERT(condition.alpha.size() == n_faces() && condition.beta.size() == n_faces(),
                   "each face has its own alpha and beta");
    const double largest_beta = *std::max_element(condition.beta.begin(), condition.beta.end());
    is_robin = largest_beta == 0;

    // A multiplier between two faces with no beta would have no equation.
    const auto beta_of = [&](const unsigned int face) { return std::max(condition.beta[face], 1e-12 * largest_beta); };
    for (unsigned int face = 0; face < n_faces(); ++face)
    {
      const double beta = beta_of(face);
      const unsigned int n = surface.n_faces(face);
      surface.cells[face].capacity *= beta;
      for (unsigned int i = 0; i < n; ++i)
        surface.flows[surface.index({face, i})] *= beta;
      for (unsigned int i = 0; i < n * n && surface.is_mimetic(); ++i)
        surface.conductances[surface.conductance_row({face, 0}) + i] *= beta;
    }
    if (condition.is_fitted)
      pass_the_smaller_flow(surface);
    else
      surface.balance(surface.flows);
    for (unsigned int face = 0; face < n_faces() && !surface.is_mimetic() && !is_robin; ++face)
      neighbour_side.assemble(surface, face, beta_of(face));

    // The symmetric part of div(b lambda) is div(b) / 2. Where it is negative, unequal steps could be unstable.
    for (unsigned int face = 0; face < n_faces(); ++face)
    {
      const double *flows = surface.flows.data() + surface.index({face, 0});
      const double divergence = std::accumulate(flows, flows + surface.n_faces(face), 0.);
      robin_terms.push_back(area(face) * condition.alpha[face] +
                            (condition.is_fitted ? std::max(-divergence / 2, 0.) : 0));
    }
  }

  void VentcelOperator::add_matrix(const unsigned int face, const unsigned int place,
                                   const unsigned int first_multiplier, double *matrix, const unsigned int stride) const
  {
    for (unsigned int i = place; i < place + n_modes(); ++i)
      matrix[i * stride + i] += robin_terms[face];
    if (is_robin)
      return;

    const unsigned int n = surface.form_size(face);
    boost::container::small_vector<double, 64> own(n * n);
    surface.add_matrix(face, inverse_step, own.data(), n);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
        matrix[place_of(i, place, first_multiplier) * stride + place_of(j, place, first_multiplier)] += own[i * n + j];
  }

  void VentcelOperator::add_column_sums(const unsigned int face, const unsigned int place,
                                        const unsigned int first_multiplier, double *sums) const
  {
    sums[place] += robin_terms[face];
    if (is_robin)
      return;

    CellForm own(surface.form_size(face));
    surface.add_column_sums(face, inverse_step, own.data());
    for (unsigned int j = 0; j < own.size(); ++j)
      sums[place_of(j, place, first_multiplier)] += own[j];
  }

  OperatorAction::OperatorAction(const VentcelOperator &p)
    : n_values(p.n_faces() * p.n_modes())
    , scale(n_values, 1.)
  {
    // The unknowns are the results y = P lambda, then lambda, then the multipliers. The rows of lambda say that it
    // equals its right-hand side, and those of y take the place of P's.
    ElementSystem system;
    const unsigned int m = system.n_own = p.n_modes();
    system.auxiliary.assign(2 * n_values, false);
    system.auxiliary.resize(2 * n_values + p.n_multipliers(), true);
    system.matrix = [&](const unsigned int face, double *matrix)
    {
      const unsigned int n = 2 * m + p.multipliers_of(face);
      std::fill_n(matrix, n * n, 0.);
      p.add_matrix(face, m, 2 * m, matrix, n);
      for (unsigned int i = 0; i < m; ++i)
      {
        for (unsigned int j = m; j < n; ++j)
          matrix[i * n + j] = -std::exchange(matrix[(m + i) * n + j], 0.);
        matrix[i * n + i] = 1;
        matrix[(m + i) * n + m + i] = scale[face * m + i];
      }
    };

    std::vector<double> matrix;
    for (unsigned int face = 0; face < p.n_faces(); ++face)
    {
      system.boxes.push_back(p.box(face));
      for (const unsigned int first : {face * m, n_values + face * m})
        for (unsigned int i = 0; i < m; ++i)
          system.unknowns.push_back(first + i);
      for (unsigned int i = 0; i < p.multipliers_of(face); ++i)
        system.unknowns.push_back(2 * n_values + p.multiplier(face, i));
      system.offsets.push_back(system.unknowns.size());

      const std::size_t n = system.size(face);
      matrix.resize(n * n);
      system.matrix(face, matrix.data());
      for (unsigned int i = 0; i < m; ++i)
        if (const double diagonal = matrix[i * n + m + i]; diagonal != 0)
          scale[face * m + i] = std::abs(diagonal);
    }
    factorization = factorize(system, LinearSolver::panels);
    x.resize(std::size_t(factorization->n_slots()) * max_lanes);
  }

  void OperatorAction::apply(double *values, const unsigned int width)
  {
    const auto lanes = [&](const unsigned int unknown)
    { return &x[std::size_t(factorization->slot(unknown)) * width]; };

    std::fill_n(x.begin(), std::size_t(factorization->n_slots()) * width, 0.);
    for (unsigned int i = 0; i < n_values; ++i)
      for (unsigned int lane = 0; lane < width; ++lane)
        lanes(n_values + i)[lane] = scale[i] * values[i * width + lane];
    factorization->solve(x.data(), width);
    for (unsigned int i = 0; i < n_values; ++i)
      std::copy_n(lanes(i), width, values + i * width);
  }
} // namespace ventcel
