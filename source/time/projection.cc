#include <ventcel/time/projection.h>

#include <array>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int max_stages = TimeScheme::max_stages;
    using StageValues = std::array<double, max_stages>;

    /// Gauss's rule on (0, 1) that is exact for the product of two polynomials through four stages.
    constexpr StageValues gauss_points = {0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
                                          0.9305681557970263};
    constexpr StageValues gauss_weights = {0.17392742256872692, 0.32607257743127305, 0.32607257743127305,
                                           0.17392742256872692};

    /// Legendre's polynomials on (0, 1). The square of number m has the integral 1 / (2 m + 1).
    StageValues legendre(const double t)
    {
      const double x = 2 * t - 1;
      return {1, x, (3 * x * x - 1) / 2, (5 * x * x - 3) * x / 2};
    }

    /// The polynomial that is 1 at one stage and 0 at the others.
    double lagrange(const TimeScheme &scheme, const unsigned int stage, const double t)
    {
      double value = 1;
      for (unsigned int other = 0; other < scheme.n_stages(); ++other)
        if (other != stage)
          value *= (t - scheme.node(other)) / (scheme.node(stage) - scheme.node(other));
      return value;
    }
  } // namespace

  void Projection::add_overlap(const double into_source, const double into_target, const double length)
  {
    // The projection at t is the integral of K(t, s) p(s), with K(t, s) = sum of (2 m + 1) L_m(t) L_m(s).
    const unsigned int stages = scheme->n_stages();
    const double share = length / double(n_source);
    std::array<StageValues, max_stages> weights{};
    weights[0][0] = stages == 1 ? share : 0;
    for (unsigned int q = 0; q < max_stages && stages > 1; ++q)
    {
      const StageValues at_point = legendre((into_target + gauss_points[q] * length) / double(n_source));
      StageValues basis{};
      for (unsigned int j = 0; j < stages; ++j)
        basis[j] = lagrange(*scheme, j, (into_source + gauss_points[q] * length) / double(n_target));
      for (unsigned int k = 0; k < stages; ++k)
      {
        const StageValues at_node = legendre(scheme->node(k));
        double kernel = 0;
        for (unsigned int m = 0; m < stages; ++m)
          kernel += (2 * m + 1) * at_node[m] * at_point[m];
        for (unsigned int j = 0; j < stages; ++j)
          weights[k][j] += share * gauss_weights[q] * kernel * basis[j];
      }
    }

    for (unsigned int k = 0; k < stages; ++k)
      for (unsigned int j = 0; j < stages; ++j)
        for (std::size_t i = 0; i < n; ++i)
          result[k * n + i] += weights[k][j] * source[j * n + i];
  }
} // namespace ventcel
