#include <ventcel/time/projection.h>

#include <array>
#include <numeric>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int max_stages = TimeScheme::max_stages;
    using StageValues = std::array<double, max_stages>;
    using Coefficients = std::array<double, TimeScheme::max_degree + 1>;

    /// Gauss's rule on (0, 1) that is exact for the product of two cubics.
    constexpr Coefficients gauss_points = {0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
                                           0.9305681557970263};
    constexpr Coefficients gauss_weights = {0.17392742256872692, 0.32607257743127305, 0.32607257743127305,
                                            0.17392742256872692};

    /// Legendre's polynomials on (0, 1). The square of number m has the integral 1 / (2 m + 1).
    Coefficients legendre(const double t)
    {
      const double x = 2 * t - 1;
      return {1, x, (3 * x * x - 1) / 2, (5 * x * x - 3) * x / 2};
    }

    double polynomial_value(const Coefficients &polynomial, const Coefficients &legendre_values)
    {
      return std::inner_product(polynomial.begin(), polynomial.end(), legendre_values.begin(), 0.);
    }
  } // namespace

  Projection::Shapes Projection::stage_shapes(const TimeScheme &scheme)
  {
    // The projection in the product that the stages give, by Gram and Schmidt. Any weights make it interpolate.
    const unsigned int stages = scheme.n_stages();
    const auto weight = [&](const unsigned int j) { return stages == scheme.degree() + 1 ? 1 : scheme.weight(j); };
    Shapes shapes{};
    for (unsigned int m = 0; m <= scheme.degree(); ++m)
    {
      Coefficients orthogonal{};
      orthogonal[m] = 1;
      for (unsigned int j = 0; j < stages; ++j)
        for (unsigned int l = 0; l < m; ++l)
          orthogonal[l] -= legendre(scheme.node(j))[m] * shapes[j][l];

      StageValues values{};
      double square = 0;
      for (unsigned int j = 0; j < stages; ++j)
      {
        values[j] = polynomial_value(orthogonal, legendre(scheme.node(j)));
        square += weight(j) * values[j] * values[j];
      }
      for (unsigned int j = 0; j < stages; ++j)
        for (unsigned int l = 0; l <= m; ++l)
          shapes[j][l] += weight(j) * values[j] / square * orthogonal[l];
    }
    return shapes;
  }

  void Projection::add_overlap(const double into_source, const double into_target, const double length)
  {
    // The projection at t is the integral of K(t, s) p(s), with K(t, s) = sum of (2 m + 1) L_m(t) L_m(s).
    const unsigned int stages = scheme->n_stages();
    const double share = length / double(n_source);
    std::array<StageValues, max_stages> weights{};
    weights[0][0] = stages == 1 ? share : 0;
    for (unsigned int q = 0; q < gauss_points.size() && stages > 1; ++q)
    {
      const Coefficients at_point = legendre((into_target + gauss_points[q] * length) / double(n_source));
      const Coefficients in_source = legendre((into_source + gauss_points[q] * length) / double(n_target));
      StageValues basis{};
      for (unsigned int j = 0; j < stages; ++j)
        basis[j] = polynomial_value(shapes[j], in_source);
      for (unsigned int k = 0; k < stages; ++k)
      {
        const Coefficients at_node = legendre(scheme->node(k));
        double kernel = 0;
        for (unsigned int m = 0; m <= scheme->degree(); ++m)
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
