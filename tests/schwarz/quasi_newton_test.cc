#include <ventcel/schwarz/quasi_newton.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    /// g(x) = S x + b, with a seeded S whose plain iteration diverges.
    class AffineMap
    {
    public:
      using Vector = QuasiNewton::Vector;
      static constexpr unsigned int n = 6;

      explicit AffineMap(const std::size_t capacity = 100)
        : newton(
            [this](const Vector &v, const Vector *others, const std::size_t count)
            {
              Vector products(count);
              for (std::size_t j = 0; j < count; ++j)
                for (unsigned int i = 0; i < n; ++i)
                  products[j] += weights[i] * v[i] * others[j][i];
              return products;
            },
            capacity)
      {
        for (unsigned int i = 0; i < n; ++i)
          rows.push_back(random_vector());
      }

      /// The evaluations of g that solve for a new b, from x = 0.
      unsigned int solve()
      {
        const Vector b = random_vector();
        Vector x(n), last_r, last_g;
        for (unsigned int rounds = 1;; ++rounds)
        {
          Vector g(n), r(n), dr(n), dg(n);
          for (unsigned int i = 0; i < n; ++i)
          {
            g[i] = std::inner_product(x.begin(), x.end(), rows[i].begin(), b[i]);
            r[i] = g[i] - x[i];
            dr[i] = rounds == 1 ? 0 : r[i] - last_r[i];
            dg[i] = rounds == 1 ? 0 : g[i] - last_g[i];
          }
          newton.learn(dr, dg);
          const QuasiNewton::Correction next = newton.correct(g, r);
          if (next.residual < 1e-10 || rounds == 50)
            return rounds;
          std::tie(x, last_r, last_g) = std::tie(next.x, r, g);
        }
      }

      Vector weights = Vector(n, 1.);
      QuasiNewton newton;

    private:
      Vector random_vector()
      {
        Vector v(n);
        for (double &value : v)
          value = std::uniform_real_distribution(-2., 2.)(random);
        return v;
      }

      std::mt19937 random{1};
      std::vector<Vector> rows;
    };

    TEST(QuasiNewton, EndsLikeGmresAndThenSolvesAnyOtherRightHandSideInOneCorrection)
    {
      AffineMap map;
      EXPECT_EQ(map.solve(), AffineMap::n + 2);
      for (unsigned int window = 0; window < 5; ++window)
        EXPECT_EQ(map.solve(), 2U);
      EXPECT_EQ(map.newton.q.size(), AffineMap::n);
    }

    TEST(QuasiNewton, KeepsWhatItHasLearntWhenTheProductChanges)
    {
      AffineMap map;
      map.solve();
      map.weights = {1e-4, 1, 30, 1, 0.2, 1e3};
      map.newton.renew();
      EXPECT_EQ(map.solve(), 2U);
    }

    TEST(QuasiNewton, HoldsNoMoreColumnsThanItsCapacity)
    {
      AffineMap map(4);
      map.solve();
      EXPECT_EQ(map.newton.q.size(), 4U);
      EXPECT_EQ(map.newton.z.size(), 4U);
    }
  } // namespace
} // namespace ventcel
