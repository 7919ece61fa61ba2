#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/quasi_newton.h>

#include <cmath>
#include <numeric>
#include <utility>

namespace ventcel
{
  namespace
  {
    /// v -= columns * factors.
    void subtract_columns(std::vector<double> &v, const std::vector<std::vector<double>> &columns,
                          const std::vector<double> &factors)
    {
      for_each_chunk(v.size(), 2048,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       for (std::size_t j = 0; j < columns.size(); ++j)
                       {
                         const double factor = factors[j], *column = columns[j].data();
                         for (std::size_t i = begin; i < end; ++i)
                           v[i] -= factor * column[i];
                       }
                     });
    }
  } // namespace

  QuasiNewton::QuasiNewton(Products inner_products, const std::size_t capacity)
    : products(std::move(inner_products))
    , most_columns(capacity)
  {
  }

  double QuasiNewton::norm(const Vector &v) const
  {
    return std::sqrt(products(v, &v, 1).front());
  }

  void QuasiNewton::learn(Vector dr, Vector dg)
  {
    // Gram and Schmidt's method, twice. A rest below this share is mostly round-off, which scaling would magnify.
    constexpr double least_rest = 1e-8;
    const double whole = norm(dr);
    Vector total(q.size());
    for (unsigned int pass = 0; pass < 2; ++pass)
    {
      const Vector shares = products(dr, q.data(), q.size());
      subtract_columns(dr, q, shares);
      for (std::size_t j = 0; j < q.size(); ++j)
        total[j] += shares[j];
    }
    const double rest = norm(dr);
    if (!(rest > least_rest * whole))
      return;

    subtract_columns(dg, z, total);
    for (Vector *column : {&dr, &dg})
      for (double &value : *column)
        value /= rest;
    if (is_full())
    {
      q.erase(q.begin());
      z.erase(z.begin());
    }
    q.push_back(std::move(dr));
    z.push_back(std::move(dg));
  }

  QuasiNewton::Correction QuasiNewton::correct(Vector g, const Vector &r) const
  {
    const Vector shares = products(r, q.data(), q.size());
    subtract_columns(g, z, shares);
    Vector rest = r;
    subtract_columns(rest, q, shares);
    return {std::move(g), norm(r), norm(rest)};
  }

  void QuasiNewton::renew()
  {
    std::vector<Vector> old_q = std::exchange(q, {}), old_z = std::exchange(z, {});
    for (std::size_t j = 0; j < old_q.size(); ++j)
      learn(std::move(old_q[j]), std::move(old_z[j]));
  }
} // namespace ventcel
