#pragma once

#include <functional>
#include <vector>

namespace ventcel
{
  /// Accelerates the iterations x -> g(x) = S x + b for one S and any number of b, by the interface quasi-Newton
  /// method with reuse (Degroote, Bathe and Vierendeels, 2009).
  ///
  /// With r = g(x) - x, two iterates differ by dr and dg, whatever b is. The dr are kept as orthonormal columns Q, and
  /// the dg, combined alike, as Z. Then
  ///
  ///   x = g - Z Q^T r
  ///
  /// leaves the residual S (r - Q Q^T r). For one b, that is GMRES.
  class QuasiNewton
  {
  public:
    using Vector = std::vector<double>;

    /// The inner products of a vector with each of `n` others.
    using Products = std::function<Vector(const Vector &v, const Vector *others, std::size_t n)>;

    struct Correction
    {
      Vector x;
      double residual = 0;    ///< |r|
      double unexplained = 0; ///< |r - Q Q^T r|. For one b, only round-off or a lost column lets it grow
    };

    /// Beyond `capacity` columns, the oldest go.
    QuasiNewton(Products inner_products, std::size_t capacity);

    /// Adds a column, unless Q spans dr already.
    void learn(Vector dr, Vector dg);

    Correction correct(Vector g, const Vector &r) const;

    /// Makes Q orthonormal again, after the inner product has changed.
    void renew();

    void forget() { q = z = {}; }
    bool is_full() const { return q.size() >= most_columns; }

    std::vector<Vector> q;
    std::vector<Vector> z;

  private:
    double norm(const Vector &v) const;

    Products products;
    std::size_t most_columns;
  };
} // namespace ventcel
