#include <ventcel/algebra/dense_front.h>
#include <ventcel/algebra/simd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

extern "C"
{
  void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *pivots, int *info);
  void dgetri_(const int *n, double *a, const int *lda, const int *pivots, double *work, const int *n_work, int *info);
  void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n, const int *k,
              const double *alpha, const double *a, const int *lda, const double *b, const int *ldb, const double *beta,
              double *c, const int *ldc);
}

namespace ventcel
{
  namespace
  {
    /// Above these sizes, the calls to LAPACK and BLAS cost less than they save.
    constexpr unsigned int largest_inverse_by_hand = 64;
    constexpr unsigned int largest_front_by_hand = 36;

    struct GaussJordan
    {
      template <unsigned int register_size>
      [[gnu::always_inline]] static void run(double *matrix, const unsigned int n, const std::size_t stride,
                                             const unsigned int n_own)
      {
        constexpr unsigned int size = std::min(register_size, 4U);
        using Pack = simd::Pack<size>;
        const auto row = [&](const std::size_t i) { return matrix + i * stride; };

        std::array<unsigned int, largest_inverse_by_hand> pivots;
        std::array<double, largest_inverse_by_hand> column;
        for (unsigned int k = 0; k < n_own; ++k)
        {
          pivots[k] = k;
          for (unsigned int i = k + 1; i < n_own; ++i)
            if (std::abs(row(i)[k]) > 2 * std::abs(row(pivots[k])[k]))
              pivots[k] = i;
          if (pivots[k] != k)
            std::swap_ranges(row(k), row(k) + n, row(pivots[k]));

          for (unsigned int i = 0; i < n; ++i)
            column[i] = row(i)[k];
          const double inverse = 1 / column[k];
          double *pivot_row = row(k);
          for (unsigned int j = 0; j < n; j += size)
            simd::at<Pack>(pivot_row + j).value *= -inverse;
          pivot_row[k] = inverse;

          // Column k is replaced. A mask clears it, since a store of one number would stall the next load of four.
          typename Pack::Type mask = typename Pack::Type{} + 1;
          mask[k % size] = 0;
          const unsigned int masked = k / size * size;
          for (unsigned int i = 0; i < n; ++i)
            if (i != k && column[i] != 0)
            {
              double *target = row(i);
              const double factor = column[i];
              simd::at<Pack>(target + masked).value *= mask;
              for (unsigned int j = 0; j < n; j += size)
                simd::at<Pack>(target + j).value += factor * simd::at<Pack>(pivot_row + j).value;
            }
        }

        for (unsigned int k = n_own; k-- > 0;)
          if (pivots[k] != k)
            for (unsigned int i = 0; i < n; ++i)
              std::swap(row(i)[k], row(i)[pivots[k]]);
      }
    };

    void invert(double *matrix, const int n, const int stride)
    {
      if (n <= int(largest_inverse_by_hand))
      {
        const int padded = n + 3;
        std::vector<double> copy(n * padded);
        for (int i = 0; i < n; ++i)
          std::copy_n(matrix + std::size_t(i) * stride, n, &copy[i * padded]);
        simd::dispatch<GaussJordan>(simd::best(), copy.data(), unsigned(n), std::size_t(padded), unsigned(n));
        for (int i = 0; i < n; ++i)
          std::copy_n(&copy[i * padded], n, matrix + std::size_t(i) * stride);
        return;
      }

      const int n_work = 64 * n;
      std::vector<int> pivots(n);
      std::vector<double> work(n_work);
      int info = 0;
      dgetrf_(&n, &n, matrix, &stride, pivots.data(), &info);
      if (info == 0)
        dgetri_(&n, matrix, &stride, pivots.data(), work.data(), &n_work, &info);
      if (info != 0)
        matrix[0] = std::numeric_limits<double>::quiet_NaN();
    }

    struct Block
    {
      double *values;
      int n_rows;
      int n_columns;
      int stride;

      Block copy_to(std::vector<double> &storage) const
      {
        storage.resize(std::size_t(n_rows) * n_columns);
        for (std::size_t i = 0; i < std::size_t(n_rows); ++i)
          std::copy_n(values + i * stride, n_columns, &storage[i * n_columns]);
        return {storage.data(), n_rows, n_columns, n_columns};
      }
    };

    /// c = alpha a b + beta c. BLAS reads columns, so it forms the transpose.
    void multiply(const Block &c, const double alpha, const Block &a, const Block &b, const double beta)
    {
      dgemm_("N", "N", &c.n_columns, &c.n_rows, &a.n_columns, &alpha, b.values, &b.stride, a.values, &a.stride, &beta,
             c.values, &c.stride);
    }
  } // namespace

  void eliminate(double *matrix, const unsigned int n, const std::size_t stride, const unsigned int n_own)
  {
    if (n_own == 0)
      return;
    if (n <= largest_front_by_hand)
      return simd::dispatch<GaussJordan>(simd::best(), matrix, n, stride, n_own);

    const int s = n_own, m = n - n_own, ld = stride;
    const Block a{matrix, s, s, ld}, b{matrix + s, s, m, ld};
    const Block c{matrix + s * stride, m, s, ld}, d{matrix + s * stride + s, m, m, ld};
    invert(matrix, s, ld);
    if (m == 0)
      return;
    std::vector<double> storage;
    multiply(b, -1, a, b.copy_to(storage), 0);
    multiply(d, 1, c, b, 1);
    multiply(c, 1, c.copy_to(storage), a, 0);
  }

  void pass_sums_on(double *matrix, const unsigned int n, const std::size_t stride, const unsigned int n_own)
  {
    double *sums = matrix + n * stride;
    for (std::size_t i = 0; i < n_own; ++i)
      for (std::size_t j = n_own; j < n && sums[i] != 0; ++j)
        sums[j] += sums[i] * matrix[i * stride + j];
  }

  void restore_balance(double *matrix, const unsigned int n, const std::size_t stride, const unsigned int n_own,
                       const unsigned char *counted)
  {
    thread_local std::vector<double> shares;
    shares.assign(n_own, 0.);
    for (std::size_t i = 0; i < n; ++i)
      if (const double weight = i < n_own ? matrix[n * stride + i] : -double(counted[i]); weight != 0)
        for (std::size_t j = 0; j < n_own; ++j)
          shares[j] += weight * matrix[i * stride + j];

    // Column j gains shares[j] times the column donors[j].
    thread_local std::vector<unsigned int> donors;
    donors.resize(n_own);
    double inverse_share = 0;
    for (unsigned int j = 0, donor = 0; j < n_own; ++j)
    {
      if (counted[j])
        inverse_share = 1 / shares[donor = j];
      donors[j] = donor;
      shares[j] = (counted[j] - shares[j]) * inverse_share;
    }
    for (double *row = matrix; row != matrix + n * stride; row += stride)
      for (std::size_t j = n_own; j-- > 0;)
        row[j] += shares[j] * row[donors[j]];
  }
} // namespace ventcel
