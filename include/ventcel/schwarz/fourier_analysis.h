#pragma once

#include <ventcel/schwarz/transmission.h>

#include <complex>
#include <vector>

namespace ventcel
{
  /// An error that varies like exp(i (omega t + xi . y)) along the interface between two half-spaces. On side i,
  ///
  ///   z_i     = w_i (i omega + k_i) + i xi . b_i + xi . D_i xi
  ///   sigma_i = (sqrt(a_i^2 + 4 dn_i z_i) - a_i) / 2
  ///
  /// with a and dn the normal, b and D the tangential velocity and diffusion.
  struct Mode
  {
    double omega;
    std::array<double, 2> xi;
    std::array<std::complex<double>, 2> z;
    std::array<std::complex<double>, 2> sigma;

    /// rho^2, where rho = |(L_12 - sigma_2) / (L_12 + sigma_1) * (L_21 - sigma_1) / (L_21 + sigma_2)| and
    /// L_ij = alpha_ij + beta_ij z_j.
    double squared_factor(const Transmission &t) const
    {
      const auto square = [](const std::complex<double> &v) { return v.real() * v.real() + v.imag() * v.imag(); };
      const std::complex<double> l12 = t.alpha[0] + t.beta[0] * z[1], l21 = t.alpha[1] + t.beta[1] * z[0];
      return square(l12 - sigma[1]) * square(l21 - sigma[0]) / (square(l12 + sigma[0]) * square(l21 + sigma[1]));
    }
  };

  /// z for one side.
  inline std::complex<double> symbol(const InterfaceSide &side, const double omega, const std::array<double, 2> &xi)
  {
    std::complex<double> z(side.capacity * side.decay_rate, side.capacity * omega);
    for (unsigned int k = 0; k < 2; ++k)
      z +=
        xi[k] * std::complex<double>(side.tangential_diffusion[k][0] * xi[0] + side.tangential_diffusion[k][1] * xi[1],
                                     side.tangential_velocity[k]);
    return z;
  }

  /// Geometric samples from pi / longest to pi / shortest, or one if the two are the same.
  std::vector<double> frequencies(double longest, double shortest, unsigned int n_points);

  /// The modes that the grids carry: omega in [pi / window, pi / step], and xi of both signs in
  /// [pi / length, pi / spacing], or zero unless the rim is fixed. Each range gets `n_points` geometric samples.
  std::vector<Mode> sample_modes(const InterfaceModel &model, unsigned int n_points);

  /// The samples behind convergence_factor(), finer than those of the search.
  inline std::vector<Mode> reported_modes(const InterfaceModel &model)
  {
    return sample_modes(model, model.n_tangents == 1 ? 31 : 11);
  }

  /// The largest rho.
  double largest_factor(const std::vector<Mode> &modes, const Transmission &transmission);

  /// The member of a family, other than `manual`, with the parameters p and q.
  Transmission family_member(const InterfaceModel &model, TransmissionKind kind, const std::array<double, 2> &p_and_q);

  /// The p and q that give the smallest convergence factor.
  std::array<double, 2> optimized_parameters(const InterfaceModel &model, TransmissionKind kind);
} // namespace ventcel
