#include <ventcel/schwarz/fourier_analysis.h>

#include <algorithm>
#include <stdexcept>

namespace ventcel
{
  std::vector<double> frequencies(const double longest, const double shortest, const unsigned int n_points)
  {
    std::vector<double> values = {M_PI / longest};
    if (longest > shortest * (1 + 1e-9))
    {
      const double ratio = std::pow(longest / shortest, 1. / (n_points - 1));
      while (values.size() < n_points)
        values.push_back(values.back() * ratio);
    }
    return values;
  }

  namespace
  {
    std::vector<double> wave_numbers(const InterfaceModel &model, const unsigned int tangent,
                                     const unsigned int n_points)
    {
      if (tangent >= model.n_tangents)
        return {0.};
      std::vector<double> values(model.fixed_rim ? 0 : 1, 0.);
      for (const double xi : frequencies(model.length[tangent], model.spacing[tangent], n_points))
        values.insert(values.end(), {xi, -xi});
      std::sort(values.begin(), values.end());
      return values;
    }

    Mode make_mode(const InterfaceModel &model, const double omega, const std::array<double, 2> &xi)
    {
      Mode mode{omega, xi, {}, {}};
      for (unsigned int i = 0; i < 2; ++i)
      {
        const InterfaceSide &side = model.sides[i];
        const std::complex<double> z = symbol(side, omega, xi);

        // The second form avoids the cancellation where water leaves fast.
        const double a = side.normal_velocity;
        const std::complex<double> root = std::sqrt(a * a + 4 * side.normal_diffusion * z);
        mode.z[i] = z;
        mode.sigma[i] = a <= 0 ? (root - a) / 2. : 2 * side.normal_diffusion * z / (root + a);
      }
      return mode;
    }
  } // namespace

  std::vector<Mode> sample_modes(const InterfaceModel &model, const unsigned int n_points)
  {
    const std::vector<double> first = wave_numbers(model, 0, n_points), second = wave_numbers(model, 1, n_points);
    std::vector<Mode> modes;
    for (const double omega : frequencies(model.window, model.step, n_points))
      for (const double xi_1 : first)
        for (const double xi_2 : second)
          modes.push_back(make_mode(model, omega, {xi_1, xi_2}));
    return modes;
  }

  double largest_factor(const std::vector<Mode> &modes, const Transmission &transmission)
  {
    double largest = 0;
    for (const Mode &mode : modes)
      largest = std::max(largest, mode.squared_factor(transmission));
    return std::sqrt(largest);
  }

  Transmission family_member(const InterfaceModel &model, const TransmissionKind kind,
                             const std::array<double, 2> &p_and_q)
  {
    const auto [p, q] = p_and_q;
    const auto &[first, second] = model.sides;
    switch (kind)
    {
    case TransmissionKind::weighted_ventcel:
      return {{p - second.normal_velocity / 2, p - first.normal_velocity / 2},
              {second.normal_diffusion * q, first.normal_diffusion * q}};
    case TransmissionKind::one_sided_ventcel:
      return {{p, p}, {q, q}};
    case TransmissionKind::two_sided_robin:
      return {{p, q}, {0, 0}};
    default:
      throw std::invalid_argument("ventcel: this transmission has no parameters p and q");
    }
  }

  double convergence_factor(const InterfaceModel &model, const Transmission &transmission)
  {
    return largest_factor(reported_modes(model), transmission);
  }
} // namespace ventcel
