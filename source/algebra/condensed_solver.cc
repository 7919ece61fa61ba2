#include <ventcel/algebra/condensed_solver.h>
#include <ventcel/algebra/dense_front.h>

#include <algorithm>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// Sorts each row and adds up its repeated columns.
    void compress(SparseRows &matrix)
    {
      std::vector<std::pair<long, double>> row;
      long kept = 0;
      for (std::size_t i = 0; i + 1 < matrix.offsets.size(); ++i)
      {
        row.clear();
        for (long k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k)
          row.emplace_back(matrix.columns[k], matrix.values[k]);
        std::sort(row.begin(), row.end());

        matrix.offsets[i] = kept;
        for (const auto &[column, value] : row)
          if (kept > matrix.offsets[i] && matrix.columns[kept - 1] == column)
            matrix.values[kept - 1] += value;
          else if (value != 0)
          {
            matrix.columns[kept] = column;
            matrix.values[kept++] = value;
          }
      }
      matrix.offsets.back() = kept;
      matrix.columns.resize(kept);
      matrix.values.resize(kept);
    }
  } // namespace

  CondensedSolver::CondensedSolver(const ElementSystem &system, SparseSolve (*sparse_lu)(const SparseRows &))
    : n_own(system.n_own)
    , n_eliminated(std::size_t(n_own) * system.n_elements())
    , right_hand_side(system.n_unknowns() - n_eliminated)
    , solution(right_hand_side.size())
  {
    slots.assign(system.n_unknowns(), invalid_index);
    for (unsigned int element = 0; element < system.n_elements(); ++element)
      for (unsigned int i = 0; i < n_own; ++i)
        slots[system.unknowns_of(element)[i]] = slot_count++;
    for (unsigned int &number : slots)
      if (number == invalid_index)
        number = slot_count++;

    sparse_solve = sparse_lu(condense(system));
  }

  SparseRows CondensedSolver::condense(const ElementSystem &system)
  {
    const auto number = [&](const unsigned int unknown) { return slots[unknown] - n_eliminated; };

    SparseRows matrix;
    matrix.offsets.resize(solution.size() + 1);
    for (unsigned int element = 0; element < system.n_elements(); ++element)
      for (unsigned int i = n_own; i < system.size(element); ++i)
        matrix.offsets[number(system.unknowns_of(element)[i]) + 1] += system.size(element) - n_own;
    std::partial_sum(matrix.offsets.begin(), matrix.offsets.end(), matrix.offsets.begin());
    matrix.columns.resize(matrix.offsets.back());
    matrix.values.resize(matrix.offsets.back());

    std::vector<long> next = matrix.offsets;
    std::vector<double> front;
    system.for_each_element(
      [&](const unsigned int n, const unsigned int *unknowns, const double *a)
      {
        const std::size_t stride = n + 3;
        front.resize(n * stride);
        for (unsigned int i = 0; i < n; ++i)
          std::copy_n(a + i * n, n, &front[i * stride]);
        eliminate(front.data(), n, stride, n_own);

        for (unsigned int i = 0; i < n; ++i)
          blocks.insert(blocks.end(), &front[i * stride], &front[i * stride + n_own]);
        for (unsigned int i = 0; i < n_own; ++i)
          blocks.insert(blocks.end(), &front[i * stride + n_own], &front[i * stride + n]);
        for (unsigned int i = n_own; i < n; ++i)
        {
          others.push_back(number(unknowns[i]));
          for (unsigned int j = n_own; j < n; ++j)
          {
            const long k = next[others.back()]++;
            matrix.columns[k] = number(unknowns[j]);
            matrix.values[k] = front[i * stride + j];
          }
        }
        offsets.push_back(others.size());
      });
    compress(matrix);
    return matrix;
  }

  void CondensedSolver::solve(double *x, const unsigned int width)
  {
    std::vector<double> own(n_own);
    for (unsigned int lane = 0; lane < width; ++lane)
    {
      const auto at = [&](const std::size_t index) -> double & { return x[index * width + lane]; };
      for (std::size_t i = 0; i < solution.size(); ++i)
        right_hand_side[i] = at(n_eliminated + i);

      const double *block = blocks.data();
      for (std::size_t element = 0; element + 1 < offsets.size(); ++element)
      {
        for (unsigned int i = 0; i < n_own; ++i)
          own[i] = at(element * n_own + i);
        for (unsigned int i = 0; i < n_own; ++i, block += n_own)
          at(element * n_own + i) = std::inner_product(own.begin(), own.end(), block, 0.);
        for (std::size_t k = offsets[element]; k < offsets[element + 1]; ++k, block += n_own)
          right_hand_side[others[k]] -= std::inner_product(own.begin(), own.end(), block, 0.);
        block += n_own * (offsets[element + 1] - offsets[element]);
      }

      sparse_solve(right_hand_side.data(), solution.data());
      for (std::size_t i = 0; i < solution.size(); ++i)
        at(n_eliminated + i) = solution[i];

      block = blocks.data();
      for (std::size_t element = 0; element + 1 < offsets.size(); ++element)
      {
        block += n_own * (n_own + offsets[element + 1] - offsets[element]);
        for (unsigned int i = 0; i < n_own; ++i)
          for (std::size_t k = offsets[element]; k < offsets[element + 1]; ++k)
            at(element * n_own + i) += *block++ * solution[others[k]];
      }
    }
  }
} // namespace ventcel
