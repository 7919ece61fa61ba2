#include <ventcel/algebra/factorization.h>
#include <ventcel/algebra/panel_kernels.h>

#include <algorithm>
#include <array>

namespace ventcel
{
  namespace
  {
    /// The factors are one long stream. This is how far ahead of the arithmetic it is fetched, in numbers.
    constexpr std::size_t prefetch_distance = 512;

    /// x[rows] += strip * columns, for one right-hand side: a register holds rows.
    template <unsigned int register_size, typename Column>
    [[gnu::always_inline]] inline void add_narrow(const double *strip, const unsigned int n_columns,
                                                  const Column &column, const unsigned int *rows, double *x)
    {
      constexpr unsigned int size = std::min(register_size, strip_rows), n_packs = strip_rows / size;
      using Pack = simd::Pack<size>;

      // Four sums hide the latency of the additions.
      typename Pack::Type sums[4][n_packs] = {};
      unsigned int j = 0;
      for (; j + 4 <= n_columns; j += 4, strip += 4 * strip_rows)
      {
        __builtin_prefetch(strip + prefetch_distance);
        __builtin_prefetch(strip + prefetch_distance + 8);
        for (unsigned int k = 0; k < 4; ++k)
          for (unsigned int p = 0; p < n_packs; ++p)
            sums[k][p] += simd::at<Pack>(strip + k * strip_rows + p * size).value * *column(j + k);
      }
      for (; j < n_columns; ++j, strip += strip_rows)
        for (unsigned int p = 0; p < n_packs; ++p)
          sums[0][p] += simd::at<Pack>(strip + p * size).value * *column(j);

      for (unsigned int p = 0; p < n_packs; ++p)
      {
        const typename Pack::Type sum = (sums[0][p] + sums[1][p]) + (sums[2][p] + sums[3][p]);
        for (unsigned int i = 0; i < size; ++i)
          x[rows[p * size + i]] += sum[i];
      }
    }

    /// The same for max_lanes right-hand sides: a register holds lanes.
    template <unsigned int register_size, typename Column>
    [[gnu::always_inline]] inline void add_wide(const double *strip, const unsigned int n_columns, const Column &column,
                                                const unsigned int *rows, double *x)
    {
      constexpr unsigned int n_packs = max_lanes / register_size;
      using Pack = simd::Pack<register_size>;

      typename Pack::Type sums[strip_rows][n_packs] = {};
#pragma GCC unroll 2
      for (unsigned int j = 0; j < n_columns; ++j, strip += strip_rows)
      {
        __builtin_prefetch(strip + prefetch_distance);
        const double *lanes = column(j);
        for (unsigned int i = 0; i < strip_rows; ++i)
          for (unsigned int p = 0; p < n_packs; ++p)
            sums[i][p] += strip[i] * simd::at<Pack>(lanes + p * register_size).value;
      }
#pragma GCC unroll 4
      for (unsigned int i = 0; i < strip_rows; ++i)
      {
        double *lanes = x + std::size_t(rows[i]) * max_lanes;
        for (unsigned int p = 0; p < n_packs; ++p)
          simd::at<Pack>(lanes + p * register_size).value += sums[i][p];
      }
    }

    template <unsigned int register_size, unsigned int width, typename Column>
    [[gnu::always_inline]] inline void add_product(const double *strips, const unsigned int n_rows,
                                                   const unsigned int n_columns, const Column &column,
                                                   const unsigned int *rows, double *x)
    {
      for (unsigned int i = 0; i < n_rows; i += strip_rows, strips += std::size_t(strip_rows) * n_columns)
        if constexpr (width == 1)
          add_narrow<register_size>(strips, n_columns, column, rows + i, x);
        else
          add_wide<register_size>(strips, n_columns, column, rows + i, x);
    }

    template <unsigned int width>
    struct Forward
    {
      template <unsigned int register_size>
      [[gnu::always_inline]] static void run(const Panel *begin, const Panel *end, double *x, double *work)
      {
        for (const Panel *panel = begin; panel != end; ++panel)
        {
          double *own = x + std::size_t(panel->slots[0]) * width;
          for (std::size_t i = 0; i < panel->n_own * width; ++i)
          {
            work[i] = own[i];
            own[i] = 0;
          }
          add_product<register_size, width>(
            panel->forward, panel->n_own + panel->n_boundary, panel->n_own,
            [work](const std::size_t j) { return work + j * width; }, panel->slots, x);
        }
      }
    };

    template <unsigned int width>
    struct Backward
    {
      template <unsigned int register_size>
      [[gnu::always_inline]] static void run(const Panel *begin, const Panel *end, double *x)
      {
        for (const Panel *panel = end; panel-- != begin;)
          add_product<register_size, width>(
            panel->backward, panel->n_own, panel->n_boundary,
            [x, boundary = panel->slots + panel->n_own](const std::size_t j)
            { return x + std::size_t(boundary[j]) * width; },
            panel->slots, x);
      }
    };
  } // namespace

  void pack_strips(const double *block, const unsigned int n_rows, const unsigned int n_columns,
                   const std::size_t stride, const unsigned int first_negated_row, double *strips)
  {
    for (std::size_t first = 0; first < n_rows; first += strip_rows)
    {
      // The last row stands in for those below it, with a sign of zero.
      std::array<const double *, strip_rows> rows;
      std::array<double, strip_rows> signs;
      for (std::size_t k = 0, i = first; k < strip_rows; ++k, ++i)
      {
        rows[k] = block + std::min<std::size_t>(i, n_rows - 1) * stride;
        signs[k] = i >= n_rows ? 0 : i < first_negated_row ? 1 : -1;
      }
      for (std::size_t j = 0; j < n_columns; ++j)
        for (std::size_t k = 0; k < strip_rows; ++k)
          *strips++ = signs[k] * rows[k][j];
    }
  }

  void sweep_forward(const simd::InstructionSet set, const Panel *begin, const Panel *end, double *x,
                     const unsigned int width, double *work)
  {
    if (width == 1)
      simd::dispatch<Forward<1>>(set, begin, end, x, work);
    else
      simd::dispatch<Forward<max_lanes>>(set, begin, end, x, work);
  }

  void sweep_backward(const simd::InstructionSet set, const Panel *begin, const Panel *end, double *x,
                      const unsigned int width)
  {
    if (width == 1)
      simd::dispatch<Backward<1>>(set, begin, end, x);
    else
      simd::dispatch<Backward<max_lanes>>(set, begin, end, x);
  }
} // namespace ventcel
